% The decide trees of `fitcert`, as a user's format `treecert`. It makes no choices.

decide_ke (treecert _ (dectree I Other Trees) Worlds) I (treecert [] (dectree I Other Trees) Worlds).
release_ke Cert Cert.
initial_ke (treecert _ (dectree _ Other _) _) Other.
initial_ke by-edge edge.

store_kc (named [I] Cert) _ I Cert.
store_kc (named [I, J] Cert) _ I (named [J] Cert).

orNeg_kc (treecert _ (dectree I _ [Tree]) Worlds) _ (named [lind I, rind I] (treecert [] Tree Worlds)).
orNeg_kc (named Indexes Cert) _ (named Indexes Cert).
andNeg_kc (treecert _ (dectree I _ [Left, Right]) Worlds) _
  (named [lind I] (treecert [] Left Worlds))
  (named [rind I] (treecert [] Right Worlds)).
all_kc (treecert _ (dectree I _ [Tree]) Worlds)
  (w\ named [edge, lind I] (treecert [] Tree [made I w | Worlds])).
some_ke (treecert _ (dectree I Box [Tree]) Worlds) World (named [bind I Box] (treecert [] Tree Worlds)) :-
  member (made Box World) Worlds, !.
andPos_ke Cert _ by-edge Cert.
