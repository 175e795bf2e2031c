% What every specification can call. A user's own clauses for one of these replace it.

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
