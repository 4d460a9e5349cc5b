"""Games that end, values by state, and PRISM's properties."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import rsgame

# A fair walk from x reaches 4 before 0 with the chance x / 4, and stops after x (4 - x) steps on average.
WALK = """
state x in 0..4
start x = 1
next when x == 0 or x == 4 -> stay
next 0.5: x' = x + 1 | 0.5: x' = x - 1
cost 1
"""

COIN = """
mdp
const double p;
module coin
  heads : bool;
  [toss] !heads -> p : (heads' = true) + (1 - p) : true;
  [rest] true -> true;
endmodule
rewards [toss] true : 1; endrewards
"""


def by_state(solution):
    return solution.states.sort_values("x").value.tolist()


def test_a_total_is_reported_from_the_start_and_from_each_state():
    solution = rsgame.solve(WALK, until=["x == 0", "x == 4"])
    assert solution.value == approx(3, abs=1e-6) and solution.bounds == approx((3, 3), abs=1e-6)
    assert by_state(solution) == approx([0, 3, 4, 3, 0], abs=1e-6)
    assert rsgame.solve(WALK, until="x == 0 or x == 4", start={"x": 2}).value == approx(4, abs=1e-6)
    assert rsgame.verify(WALK, solution).startswith("Verified")


def test_a_chance_of_reaching_is_found_by_a_condition_or_by_a_states_number():
    assert by_state(rsgame.solve(WALK, reach="x == 4")) == approx(np.arange(5) / 4, abs=1e-6)
    chain = rsgame.mdp([[1, 0, 0], [0.25, 0, 0.75], [0, 0, 1]], [0, 0, 0])
    assert rsgame.solve(chain, reach=[2], start=1).value == approx(0.75, abs=1e-6)


def test_an_infinite_value_is_a_float():
    with pytest.warns(rsgame.ModelWarning, match="without limit"):
        solution = rsgame.solve(WALK, until="x == 4")
    assert solution.solved and solution.value == math.inf and solution.bounds == (math.inf, math.inf)
    assert by_state(solution) == [math.inf] * 4 + [0]
    with pytest.warns(rsgame.ModelWarning, match="at risk=0"):
        assert rsgame.sweep(WALK, {"risk": [0]}, until="x == 4").values.tolist() == [math.inf]


def test_long_run_values_by_state_warn_unless_they_are_asked_for():
    model = WALK.replace("cost 1", "cost x")
    with pytest.warns(rsgame.UnfinishedWarning, match="by-state"):
        unasked = rsgame.solve(model)
    assert by_state(unasked) == by_state(rsgame.solve(model, by_state=True)) == approx(range(5), abs=1e-6)


def test_a_gymnasium_table_is_solved_for_its_total_and_played_to_its_end():
    P = {0: {0: [(0.25, 0, 1, True), (0.75, 0, 1, False)], 1: [(1, 0, 2, True)]}}
    solution = rsgame.solve(P)
    assert (solution.value, solution.policy.tolist()) == (approx(4, abs=1e-6), [0])

    played = rsgame.simulate(P, runs=500, report=True)
    assert played.total_interval[0] < 4 < played.total_interval[1] and played.length == approx(played.total)
    assert "<html" in played.report()


def test_players_who_take_turns_have_rows_only_where_they_move():
    model = """
        state x in 0..2
        minimizer first when x == 0
          action a in 1..2
        maximizer second when x == 1
          action b in 1..2
        end when x == 2
        next x' = x + 1
        cost if x == 0 then a else 10 * b
    """
    solution = rsgame.solve(model, start=0)
    assert solution.policy.tolist() == [1, 2, None]
    assert solution.minimizer.to_dict("records") == [{"x": 0, "a": 1, "probability": 1}]
    assert rsgame.evaluate(model, minimizer=solution.minimizer, start=0).value == approx(21)


def test_a_model_with_rates_is_played_for_a_time_under_a_policy_of_formulas():
    model = """
        state broken in bool
        minimizer crew
          action effort in 1..3
        rate when not broken -> 1: broken' = true
        rate when broken -> effort: broken' = false
        cost when broken -> 6
    """
    assert rsgame.evaluate(model, minimizer="effort = 2").value == approx(6 / 3, abs=1e-6)
    played = rsgame.simulate(model, minimizer="effort = 2", duration=200.5)
    assert played.length == 200.5 and played.mean == approx(2, abs=0.1)


def test_a_model_reads_the_data_beside_it():
    Path("models").mkdir()
    Path("models/prices.csv").write_text("price\n2\n5\n")
    Path("models/shop.rsg").write_text('param price = column("prices.csv", "price")\ncost price[1]')
    assert rsgame.solve(Path("models/shop.rsg")).value == approx(5)
    assert rsgame.solve("models/shop.rsg", params={"price": np.array([0, 7])}).value == approx(7)


def test_a_property_gives_a_solution_with_its_own_value_or_verdict():
    def solve(text):
        return rsgame.solve(COIN, params={"p": 0.25}, property=text)

    assert solve("Rmin=? [ F heads ]").value == approx(4, abs=1e-6)
    assert solve("1 - Pmax=? [ F<=2 heads ]").value == approx(0.75**2, abs=1e-6)
    assert solve("P>0.1 [ F heads ]").verdict is False
    with pytest.raises(rsgame.UsageError, match="rsgame.answer"):
        solve("Pmax=? [ F heads ] - Pmin=? [ F heads ]")


def test_a_file_of_properties_gives_a_row_for_each_though_one_fails():
    Path("coin.props").write_text('"steps": Rmin=? [ F heads ];\nP<=0.5 [ F<=1 heads ];\nRmax=? [ I=3 ];\n')
    with pytest.warns(rsgame.ModelWarning, match="coin.props:3"):
        answers = rsgame.answer(COIN, params={"p": 0.25}, properties="coin.props")

    assert answers.status.tolist() == ["solved", "solved", "failed"]
    assert (answers.name[0], answers.value[0], answers.verdict[1]) == ("steps", approx(4, abs=1e-6), True)


def test_a_range_whose_ends_agree_has_a_value():
    asked = {"params": {"p": 0.25}, "property": "filter(range, Rmin=? [ F heads ], !heads)"}

    assert rsgame.solve(COIN, **asked).value == approx(4, abs=1e-6)
    assert rsgame.answer(COIN, **asked).value[0] == approx(4, abs=1e-6)
    assert math.isnan(rsgame.answer(COIN, **{**asked, "property": "filter(range, Rmin=? [ F heads ])"}).value[0])


@pytest.mark.parametrize("side", ["minimizer", "maximizer"])
@pytest.mark.parametrize(
    "target, columns", [("turn=3", ["state.turn", "runner", "action.turn"]), ("turn=2", ["turn", "runner"])]
)
def test_a_policy_reads_back_though_a_variable_is_named_like_a_player(side, target, columns):
    relay = """
    smg
    player turn [pass] endplayer
    player runner [walk], [run] endplayer
    player wind [calm], [gust] endplayer
    module relay
      turn : [0..3];
      [walk] turn=0 -> (turn'=1);
      [run] turn=0 -> (turn'=1);
      [calm] turn=1 -> (turn'=2);
      [gust] turn=1 -> (turn'=2);
      [pass] turn=2 -> (turn'=3);
    endmodule
    rewards [walk] true : 5; [run] true : 2; [gust] true : 1; endrewards
    """
    asked = f"<<turn,runner>> Rmin=? [ F {target} ]"
    solution = rsgame.solve(relay, property=asked)

    assert list(solution.minimizer) == [*columns, "probability"]
    assert rsgame.evaluate(relay, property=asked, **{side: getattr(solution, side)}).value == approx(3, abs=1e-6)


def test_evaluate_says_that_it_leaves_out_a_formula_around_the_operator():
    with pytest.warns(rsgame.ModelWarning, match="without any threshold, formula or sum"):
        priced = rsgame.evaluate(COIN, params={"p": 0.25}, property="Rmin=? [ F heads ] / 2", minimizer="uniform")

    # Resting costs nothing, so it still takes four tosses.
    assert priced.value == approx(4, abs=1e-6)
