(* Writes the two checkers as OCaml. Only booleans, options, pairs and lists become OCaml's own. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Extraction ExtrOcamlBasic.
From Modalcert Require Import Countermodel Soundness.

(* Coq 8.16 cannot be told the folder, and later versions warn if they are not. *)
Set Warnings "-extraction-default-directory".
Extraction "checker.ml" accepts refutes.
