/// Compiles terms to one delegate for each level. They talk to each other and to their caller through the frame.
module internal RsGame.Dsl.Compiling.Emitting

open System
open System.Collections.Generic
open RsGame
open RsGame.Dsl.Compiling.Terms

/// Decides which terms are worked out as soon as their loop is entered, and which of those are stored in the frame.
/// The others have one use and wait for it, so that a branch which is not taken costs nothing.
[<Sealed>]
type Schedule =
    new: terms: TermTable -> Schedule

    /// The outputs that never change.
    member Constants: HashSet<int>

    /// The slot in which the caller will find a term, once the delegate of its level has run.
    member Output: term: Term -> int

    /// Every slot that the delegate of a level writes.
    member WrittenAt: level: int -> List<int>

/// A delegate for each level below `levels`, and a frame on which that of Level.Once has run.
val emit:
    terms: TermTable -> schedule: Schedule -> levels: int -> limits: Limits -> Action<float array> array * float array
