namespace RsGame.Formats.Policies;

/// <summary>The headings of a policy table for one game, which its writer and its reader must agree on.</summary>
/// <remarks>
/// A variable's heading is its name, or <c>state.NAME</c> or <c>action.NAME</c> where the name alone could be taken for
/// another column. Action variables of one name share a column, since each row is about one player.
/// </remarks>
internal sealed class PolicyColumns
{
    public const string Step = "step";
    public const string Player = "player";
    public const string Probability = "probability";
    public const string Bias = "bias";

    public static readonly string[] Value = ["value", "lower", "upper"];

    private static readonly string[] Fixed = [Step, Player, Probability, Bias, .. Value];

    private readonly string[] _states;

    public PolicyColumns(Game game)
    {
        _states = [.. game.StateLabels.Variables.Select(variable => variable.Name)];
        Actions = [.. game.Minimizer.Labels.Variables.Union(game.Maximizer.Labels.Variables).Select(v => v.Name).Distinct()];
    }

    /// <summary>The names of both players' action variables.</summary>
    public string[] Actions { get; }

    public IEnumerable<string> Headings => _states.Select(OfState).Concat(Actions.Select(OfAction));

    public string OfState(string variable) => Clashes(variable, Actions) ? $"state.{variable}" : variable;

    public string OfAction(string variable) => Clashes(variable, _states) ? $"action.{variable}" : variable;

    public static bool Clashes(string variable, IEnumerable<string> others) =>
        Fixed.Concat(others).Contains(variable, StringComparer.OrdinalIgnoreCase);
}
