% Größe
modalProblem "déjà" (++ é !! -- é)
  (simpfitcert 1 [eind] [closure (lind eind) (rind eind)] [] [] []).
