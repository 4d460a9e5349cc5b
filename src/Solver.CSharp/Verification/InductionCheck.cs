namespace RsGame.Verification;

/// <summary>
/// Evaluates policies that may change with the step by backward induction, v_t = T(β·v_{t+1}) at the risk θ·β^t, with every
/// number rounded away from the player's favour. The claimed bounds must not be tighter than the result.
/// </summary>
internal sealed class InductionCheck(SideCheck check, double discount)
{
    // A state's bound is the offset plus its value. The offset takes the growth that all share, in twice the precision.
    private double[] _values = new double[check.Game.StateCount];
    private Ball _offset;
    private bool _isProbability;

    public Breach[] Run(int steps)
    {
        Induce(steps);
        return check.Compare(state => _offset + _values[state], atRest: _ => 0);
    }

    /// <summary>After the last step that has a policy, each step is taken at its worst cost.</summary>
    public Breach[] RunEndless()
    {
        Game game = check.Game;
        double Worst(double[] costs) => check.Sign > 0 ? costs.Max() : costs.Min();
        _offset = ((Ball)Worst(game.CellCost) + Worst(game.StoredRows.ExtraCosts)) * (1 - (Ball)discount).Inverse();
        return Run(check.Claim.Policies.Count);
    }

    public Breach[] RunReach(Criterion.Reach reach, int steps)
    {
        double[] terminal = Array.ConvertAll(check.Game.StatesWhere(reach.Targets), target => target != reach.Avoid ? 1.0 : 0);
        (_values, _isProbability) = ([.. terminal], true);
        Induce(steps);
        return check.Compare(state => _values[state], state => terminal[state]);
    }

    private static Ball Power(Ball x, int exponent) =>
        exponent == 0 ? 1 : exponent == 1 ? x : Power(x * x, exponent / 2) * Power(x, exponent % 2);

    private void Induce(int steps)
    {
        double[] next = new double[_values.Length];
        for (int step = steps - 1; step >= 0; step--)
        {
            for (int state = 0; discount != 1 && state < _values.Length; state++)
                _values[state] = ((Ball)discount * _values[state]).Toward(check.Sign);
            _offset *= discount;

            // A certainty equivalent rises with the risk, so the risk too can be rounded safely.
            double risk = _isProbability ? 0 : (check.Claim.Risk * Power(discount, step)).Toward(check.Sign);
            Step game = check.Step(_values, step) with { Risk = risk, CountsCosts = !_isProbability };
            check.ForEachState(state => next[state] = StepBound.Of(game, state, check.ReplyCount(state)));
            (_values, next) = (next, _values);
            MoveSharedGrowthToOffset();
        }
    }

    /// <summary>Leaves the values alone if some are near 0, so that those keep their own digits.</summary>
    private void MoveSharedGrowthToOffset()
    {
        double shared = _isProbability ? 0 : Math.Clamp(0, _values.Min(), _values.Max());
        for (int state = 0; shared != 0 && state < _values.Length; state++)
            _values[state] = ((Ball)_values[state] - shared).Toward(check.Sign);
        _offset += shared;
    }
}
