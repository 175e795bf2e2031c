(* Writes the two checkers as OCaml. Only booleans, options, pairs and lists become OCaml's own. *)

From Coq Require Extraction ExtrOcamlBasic.
From Modalcert Require Import Countermodel Soundness.

Extraction "checker.ml" accepts refutes.
