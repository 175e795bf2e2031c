module nested.

% Nested sequents for K. The author names each formula and each pair of brackets.
%
%   or F A B Next          F is a disjunction: call its parts A and B
%   and F A Left B Right   F is a conjunction: Left has its part A, and Right its part B
%   open F Nest A Next     F is a box: open the brackets Nest, and call its operand there A
%   push F Nest A Next     F is a diamond: copy its operand into Nest, and call that A
%   id P N                 P is an atom, and N its negation in the same brackets
%
% The evidence is `nested [] PROOF`. Its list comes to hold the world of each pair of brackets.

decide_ke (nested Nests Proof) Name (nested Nests Proof) :- principal Proof Name.

principal (or Name _ _ _) Name.
principal (and Name _ _ _ _) Name.
principal (open Name _ _ _) Name.
principal (push Name _ _ _) Name.
principal (id Name _) Name.

release_ke Cert Cert.

% `naming Names Cert` gives its names to the next formulas that are stored, and goes on as Cert.
store_kc (naming [Name] Cert) _ Name Cert.
store_kc (naming [Name, Next | Others] Cert) _ Name (naming [Next | Others] Cert).

orNeg_kc (nested Nests (or _ A B Next)) _ (naming [A, B] (nested Nests Next)).

andNeg_kc (nested Nests (and _ A Left B Right)) _
  (naming [A] (nested Nests Left))
  (naming [B] (nested Nests Right)).

% For the kernel, a box says of every world: there is no edge to it, or the operand holds there.
all_kc (nested Nests (open _ Nest A Next))
  (w\ naming [edge, A] (nested [pr Nest w | Nests] Next)).
orNeg_kc (naming Names Cert) _ (naming Names Cert).

% A diamond says of some world: there is an edge to it, and the operand holds there.
some_ke (nested Nests (push _ Nest A Next)) World (naming [A] (nested Nests Next)) :-
  member (pr Nest World) Nests.
andPos_ke Cert _ by-edge Cert.
initial_ke by-edge edge.

initial_ke (nested _ (id _ Negation)) Negation.
