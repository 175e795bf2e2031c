% The evidence `within N` allows any derivation without a cut that decides at most N times on a branch.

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
