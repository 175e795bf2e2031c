/* Spellings that people use. /* Comments nest. */ */
module spellings.
accumulate fittings-tableaux, simpfit-tableaux,
  tableaux.
import lists.
kind unused type.
type a, b'
  A -> atm.

modalProblem "tight" [] (--a!!++a)
  (fitcert nil ((dectree(eind)) none (dectree (rind(eind)) X nil :: nil)) []):-X=lind eind.

modalProblem "esc\x41pes \"and\" lists" (box (++ b') !! dia (-- b'))
  (simpfitcert 1 [eind] [closure (bind R L) (lind L) | []] [boxinfo R L] [] []) :-
  (L = lind eind, rind eind = R).

modalProblem "holes" (++ à && ++ a-1 !! -- à !! -- a-1) (fitcert [] (dectree _ _ [dectree _ none _]) []).

modalProblem "oddities" (++ a !! -- a)
  (fitcert [] (dectree eind eind [dectree eind none [dectree (rind eind) none
    [dectree (lind eind) (rind eind) [never checked]]]]) []).

modalProblem "a combined step" [pr t (some w\ n (rel w w))] (dia (-- a) !! ++ a)
  (modtab-cert (dectree eind [dectree (modal t (lind eind)) [dectree (rind eind) []]])
    (diabox-map [diabox-entry (lind eind) default-ind])
    (init-map [init-entry (rind eind) (bind (lind eind) default-ind)])
    (axiom-map [axiom-entry t [default-ind]]) (snum znum)
    (state [t] [eigen-entry default-ind zero] [])).
end
