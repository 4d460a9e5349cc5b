using System.Globalization;
using RsGame.Formats.Rules;
using RsGame.Formats.Wording;
using RsGame.Games;

namespace RsGame.Tests;

public class RulesTests
{
    [Theory]
    [InlineData(
        "state jobs in 0..20 minimizer m action admit in bool next stay cost when admit != (jobs <= 3) -> 1",
        "in all 21 states: admit when jobs ≤ 3; otherwise not")]
    [InlineData(
        "state stock in 0..30 minimizer m action order in 0..9 next stay cost abs(order - (if stock <= 4 then 9 - stock else 0))",
        "in all 31 states: order = 9 − stock when stock ≤ 4; otherwise order=0")]
    [InlineData(
        "state x in 0..9 state up in bool minimizer m action go in {fix, run} "
        + "next stay cost when (go == run) != (up and x <= 6) -> 1",
        "in all 20 states: run when x ≤ 6 and up; otherwise fix")]
    [InlineData(
        "state x in 0..9 minimizer m action go in bool next stay cost when go != (x in 3..6) -> 1",
        "in all 10 states: go when 3 ≤ x ≤ 6; otherwise not")]
    [InlineData(
        "state x in 0..39 minimizer m action go in bool where mod(x, 2) == 0 or not go "
        + "next stay cost when not go -> 1 - mod(x, 2)",
        "in all 20 states where it has a choice: go whenever there is a choice")]
    public void A_pure_policy_is_put_in_words_on_the_screen_and_in_the_report(string model, string expected)
    {
        (string scope, string[] rules) = (expected.Split(": ")[0], expected.Split(": ")[1].Split("; "));
        string screen = Rsgame.Pipe(model, "solve", "-").Exits(0).Output.ReplaceLineEndings("\n");
        Assert.Contains($"In words, checked {scope}:\n{string.Concat(rules.Select(rule => $"  {rule}\n"))}", screen);
        Assert.Equal(rules, ReportPage.Of("solve", model).Section("minimizer").Descendants("li").Select(rule => rule.Value));
    }

    [Theory]
    [InlineData("state x in 0..20 minimizer m action a in 0..1 maximizer n action b in 0..1 next stay cost when a == b -> 1")]
    [InlineData("state x in 0..40 minimizer m action a in 0..1 next stay cost abs(a - mod(x, 2))")]
    public void A_mixed_or_irregular_policy_gets_no_rules(string model) =>
        Assert.DoesNotContain("In words", Rsgame.Pipe(model, "solve", "-").Exits(0).Output);

    /// <summary>
    /// Policies made of boxes, some with one stray state that a sample would miss. The words are read back and obeyed.
    /// </summary>
    [Theory]
    [InlineData(40)]
    [InlineData(100)]
    public void Rules_as_printed_give_the_action_of_every_state(int side)
    {
        int states = side * side;
        var random = new Random(1);
        var labels = new LabelTable(
            [new("x", ValueKind.Number), new("y", ValueKind.Number)],
            states,
            [.. Enumerable.Range(0, states).SelectMany(state => new double[] { state / side, state % side })],
            []);
        var player = new Player
        {
            Name = "player",
            Labels = LabelTable.OfTexts("action", ["a", "b", "c"]),
            ActionStart = [.. Enumerable.Range(0, states + 1).Select(state => 3 * state)],
            Actions = [.. Enumerable.Range(0, 3 * states).Select(entry => entry % 3)],
        };

        int found = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            var (x, y, z, stray) = (random.Next(side), random.Next(side), random.Next(side), trial % 2 * random.Next(states));
            int Played(int state) => state == stray ? 2 : state / side <= x && state % side >= y ? 0 : state % side <= z ? 1 : 2;
            var policy = new Policy(player, [.. player.Actions.Select((action, entry) => action == Played(entry / 3) ? 1.0 : 0)]);
            if (PolicyRules.Of(new Game { StateLabels = labels }, policy, () => new LabelNames(labels)) is not { } rules)
                continue;
            found++;
            Assert.All(
                Enumerable.Range(0, states), state => Assert.Equal($"{"abc"[Played(state)]}", Obey(rules.Lines, labels[state])));
        }

        Assert.InRange(found, 40, 60);
    }

    private static string Obey(string[] rules, Label state)
    {
        bool Holds(string condition) => condition.Split(' ') is [var name, var sign, var number]
            && ((double)state[name]).CompareTo(double.Parse(number, CultureInfo.InvariantCulture)) is var order
            && sign switch { "≤" => order <= 0, "≥" => order >= 0, _ => order == 0 };
        bool HoldsOrRanges(string condition) => condition.Split(" ≤ ") is [var low, var name, var high]
            ? Holds($"{name} ≥ {low}") && Holds($"{name} ≤ {high}")
            : Holds(condition);
        return rules.Select(rule => rule.Split(" when "))
            .First(parts => parts.Length == 1 || parts[1].Split(" and ").All(HoldsOrRanges))[0].Split(' ')[^1];
    }
}
