(* Runs the extracted checkers on a trace, and prints each statement with its verdict.
   The exit status is 0 if all are accepted, 1 if one is refused, and 2 if the trace is unreadable. *)

open Checker

let rec int_of_positive : positive -> int = function
  | XH -> 1
  | XO rest -> 2 * int_of_positive rest
  | XI rest -> 2 * int_of_positive rest + 1

let rec int_of_nat : nat -> int = function O -> 0 | S less -> 1 + int_of_nat less

(* What is printed must be one statement, so names are plain words, and no two are the same. *)
let require_plain (names : string list) : unit =
  let is_letter = function 'a'..'z' | 'A'..'Z' | '0'..'9' | '_' | '\'' -> true | _ -> false in
  let all = "true" :: "false" :: names in
  if not (List.for_all (String.for_all is_letter) all && List.compare_lengths (List.sort_uniq compare all) all = 0)
  then raise (Reader.Malformed "the names of a problem are not distinct words")

let print_statement (out : Buffer.t) (atoms : string array) (relations : string array) (s : statement) : unit =
  require_plain (Array.to_list atoms);
  require_plain (Array.to_list relations);
  let text = Buffer.add_string out in
  let named names number =
    let place = int_of_positive number - 1 in
    if place < Array.length names then names.(place) else raise (Reader.Malformed "a symbol has no name") in
  let infix print a operator b = text "("; print a; text operator; print b; text ")" in
  let rec formula : formula -> unit = function
    | Atom p -> text (named atoms p)
    | Top -> text "true"
    | Bot -> text "false"
    | Not a -> text "~"; formula a
    | And (a, b) -> infix formula a " & " b
    | Or (a, b) -> infix formula a " | " b
    | Implies (a, b) -> infix formula a " -> " b
    | Iff (a, b) -> infix formula a " <-> " b
    | Box (m, a) -> text ("[" ^ named relations m ^ "]"); formula a
    | Dia (m, a) -> text ("<" ^ named relations m ^ ">"); formula a in
  let rec condition (depth : int) (c : condition) : unit =
    let world x =
      if int_of_nat x >= depth then raise (Reader.Malformed "a variable is not bound");
      Printf.sprintf "w%d" (depth - int_of_nat x) in
    let quantified word a = text (Printf.sprintf "(%s w%d. " word (depth + 1)); condition (depth + 1) a; text ")" in
    match c with
    | Sees (m, x, y) -> text (Printf.sprintf "%s(%s, %s)" (named relations m) (world x) (world y))
    | Same (x, y) -> text (Printf.sprintf "(%s = %s)" (world x) (world y))
    | Absurd -> text "false"
    | Fails a -> text "~"; condition depth a
    | Both (a, b) -> infix (condition depth) a " & " b
    | Either (a, b) -> infix (condition depth) a " | " b
    | Whenever (a, b) -> infix (condition depth) a " -> " b
    | Every a -> quantified "forall" a
    | Any a -> quantified "exists" a in
  let lines label print = List.iter (fun item -> text ("  " ^ label ^ " "); print item; text "\n") in
  lines "frame" (condition 0) s.conditions;
  lines "global" formula s.globals;
  lines "premise" formula s.premises;
  lines "conclusion" formula [s.conclusion]

let is_accepted ({ name; atoms; relations; statement; evidence } : Reader.problem) : bool =
  let shown = Buffer.create 256 in
  print_statement shown atoms relations statement;
  let accepted, claim = match evidence with
    | Reader.Proof (cited, proof) -> accepts statement cited proof, "valid"
    | Reader.Countermodel model -> refutes model statement, "not valid" in
  Printf.printf "%s: %s\n%s" (String.escaped name) (if accepted then claim else "REFUSED") (Buffer.contents shown);
  accepted

let read_all (path : string) : string =
  let channel, text = (if path = "-" then stdin else open_in_bin path), Buffer.create 65536 in
  (try while true do Buffer.add_channel text channel 65536 done with End_of_file -> ());
  Buffer.contents text

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 400 };
  let give_up why = prerr_endline ("error: " ^ why); exit 2 in
  let status = ref 0 in
  match Sys.argv with
  | [| _; path |] ->
    (try Reader.each_problem (read_all path) (fun problem -> if not (is_accepted problem) then status := 1) with
     | Reader.Malformed why -> give_up (path ^ ": " ^ why)
     | Sys_error why -> give_up why
     | Stack_overflow -> give_up "a formula is too deep; raise the limit with `ulimit -s`");
    exit !status
  | _ -> give_up "give one file that `modalcert convert --to trace` wrote, or - for standard input"
