namespace RsGame.Search;

/// <summary>
/// Chooses δ for each implicit step, which looks about 1/δ sweeps ahead. It falls fast while Newton's method keeps up. Where that
/// fails because a change must travel far, several shorter steps are much cheaper than one long step by the sure method.
/// </summary>
internal sealed class StepLength
{
    /// <summary>Newton's method nearly always converges on a horizon of ten steps.</summary>
    private const double FirstShift = 0.1;

    /// <summary>A chain that needs more than 1/δ steps to mix has a bias that doubles cannot hold.</summary>
    private const double SmallestShift = 1e-17;

    /// <summary>
    /// After a step fails by both methods, δ grows by this factor, which undoes more than one fall, up to a limit.
    /// </summary>
    private const double Rise = 30, LargestShift = 10;

    /// <summary>
    /// A step moves the bias by up to gap/δ. Letting that exceed the bias this many times only makes the step harder.
    /// </summary>
    private const double MostGrowth = 200;

    /// <summary>A step is shortened only if it is this many times as long as the last that succeeded.</summary>
    private const double WorthShortening = 2.5;

    private double _lastSolved;
    private bool _isShortened;

    /// <summary>δ.</summary>
    public double Shift { get; private set; } = FirstShift;

    public bool IsLongest => Shift <= SmallestShift;

    /// <summary>After Newton's method has failed: goes halfway back to the last step that succeeded, if that is far.</summary>
    public bool TryShorten()
    {
        if (!(_lastSolved > WorthShortening * Shift))
            return false;
        (Shift, _isShortened) = (Math.Sqrt(Shift * _lastSolved), true);
        return true;
    }

    /// <summary>Goes on from the δ that they have reached, if that looks further ahead.</summary>
    public void AfterDampedSteps(double shift) => Shift = Math.Max(Math.Min(Shift, shift), SmallestShift);

    public void AfterFailure() => (Shift, _lastSolved) = (Math.Min(Shift * Rise, LargestShift), 0);

    /// <param name="linearSystems">How many the step took.</param>
    /// <param name="iterate">Where it ended.</param>
    /// <param name="mayHurry">Whether short steps have done their work, or have shown that they cannot.</param>
    public void AfterSuccess(int linearSystems, BiasIterate iterate, bool mayHurry)
    {
        _isShortened &= !mayHurry;
        double fall = (_isShortened, linearSystems) switch
        {
            (false, <= 2) => 100,
            (false, _) => 10,
            (true, <= 2) => 3,
            (true, <= 5) => 1.5,
            (true, _) => 1,
        };
        double cautious = Math.Min(Shift / Math.Min(fall, 2), iterate.Gap / (MostGrowth * iterate.BiasSpan));
        (_lastSolved, Shift) = (Shift, Math.Max(Math.Max(Shift / fall, cautious), SmallestShift));
    }
}
