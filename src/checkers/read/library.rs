//! The clauses that are built in.

/// What every specification can call. A user's own clauses for one of these replace it.
pub(super) const PREDICATES: &str = r"
member Item [Item | _].
member Item [_ | Others] :- member Item Others.

memb_and_rest Item [Item | Others] Others.
memb_and_rest Item [Kept | Others] [Kept | Rest] :- memb_and_rest Item Others Rest.

append [] Back Back.
append [Item | Front] Back [Item | Whole] :- append Front Back Whole.

reverse List Reversed :- $onto List [] Reversed.
$onto [] Done Done.
$onto [Item | Others] Done Reversed :- $onto Others [Item | Done] Reversed.

length [] 0.
length [_ | Others] Count :- length Others Fewer, Count is Fewer + 1.

isPosAtm (p _).
isNegAtm (n _).
isPosForm Formula :- $among Formula [_ &+& _, _ !+! _, some _, d+ _, t+, f+].
isNegForm Formula :- $among Formula [_ &-& _, _ !-! _, all _, d- _, t-, f-].
$among Formula [Shape | Shapes] :- Formula = Shape ; $among Formula Shapes.

isPos Formula :- isPosAtm Formula ; isPosForm Formula.
isNeg Formula :- isNegAtm Formula ; isNegForm Formula.
isAtm Formula :- isPosAtm Formula ; isNegAtm Formula.
isCompForm Formula :- isPosForm Formula ; isNegForm Formula.
";

/// The evidence `within N` allows any derivation without a cut that decides at most N times on a
/// branch.
pub(super) const BOUNDED_SEARCH: &str = r"
decide_ke (within N) _ (within Fewer) :- N > 0, Fewer is N - 1.
store_kc Bound _ anything Bound.
release_ke Bound Bound.
initial_ke _ _.
orNeg_kc Bound _ Bound.
andNeg_kc Bound _ Bound Bound.
all_kc Bound (w\ Bound).
false_kc Bound Bound.
andPos_ke Bound _ Bound Bound.
orPos_ke Bound _ _ Bound.
some_ke Bound _ Bound.
true_ke _.
";
