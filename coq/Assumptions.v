(* The two theorems in full, and all that their proofs assume. *)

From Modalcert Require Import Semantics Countermodel Soundness.

Definition soundness :
  (forall s cited p, accepts s cited p = true -> valid s) /\
  (forall s M, refutes M s = true -> ~ valid s) := conj accepted_is_valid refuted_is_invalid.

Print Assumptions soundness.
