(* Reads what `modalcert convert --to trace` writes: constructors, each before its arguments.
   This is not trusted, since the driver prints the statement that was checked. *)

open Checker

exception Malformed of string

type evidence = Proof of citation list * proof | Countermodel of model

type problem = {
  name : string;
  atoms : string array;
  relations : string array;
  statement : statement;
  evidence : evidence;
}

type cursor = { text : string; mutable next : int }

let fail (c : cursor) (wanted : string) : 'a =
  let line = ref 1 in
  String.iteri (fun at char -> if at < c.next && char = '\n' then incr line) c.text;
  raise (Malformed (Printf.sprintf "line %d: expected %s" !line wanted))

(* Round brackets and semicolons are only for the eye. *)
let rec peek (c : cursor) : char =
  if c.next >= String.length c.text then '\000'
  else match c.text.[c.next] with
    | ' ' | '\n' | '\r' | '(' | ')' | ';' -> c.next <- c.next + 1; peek c
    | char -> char

let eat (c : cursor) (char : char) : bool = peek c = char && (c.next <- c.next + 1; true)

let word (c : cursor) : string =
  let is_letter = function 'a'..'z' | 'A'..'Z' | '0'..'9' | '_' | '\'' | '-' -> true | _ -> false in
  ignore (peek c);
  let start = c.next in
  while c.next < String.length c.text && is_letter c.text.[c.next] do c.next <- c.next + 1 done;
  if c.next = start then fail c "a word" else String.sub c.text start (c.next - start)

let expect (c : cursor) (wanted : string) : unit = if word c <> wanted then fail c wanted

let integer (c : cursor) ~(least : int) ~(most : int) : int =
  match int_of_string_opt (word c) with
  | Some n when least <= n && n <= most -> n
  | _ -> fail c (Printf.sprintf "a number from %d to %d" least most)

(* A long trace repeats its numbers, so they share their bits. *)
let shared : positive array = Array.make (1 lsl 21) XH

let rec positive_of (n : int) : positive =
  if n = 1 then XH
  else if n < Array.length shared && shared.(n) != XH then shared.(n)
  else begin
    let result = if n land 1 = 0 then XO (positive_of (n / 2)) else XI (positive_of (n / 2)) in
    if n < Array.length shared then shared.(n) <- result;
    result
  end

let number (c : cursor) : positive = positive_of (integer c ~least:1 ~most:max_int)

let variable (c : cursor) : nat =
  let rec nat_of n = if n = 0 then O else S (nat_of (n - 1)) in
  nat_of (integer c ~least:0 ~most:10_000)

let list (item : cursor -> 'a) (c : cursor) : 'a list =
  let rec rest items = if eat c ']' then List.rev items else rest (item c :: items) in
  if eat c '[' then rest [] else fail c "a list"

(* OCaml does not say in which order it evaluates the parts of a tuple. *)
let pair (first : cursor -> 'a) (second : cursor -> 'b) (c : cursor) : 'a * 'b =
  let a = first c in
  (a, second c)

let rec formula (c : cursor) : formula =
  match word c with
  | "Atom" -> Atom (number c)
  | "Top" -> Top
  | "Bot" -> Bot
  | "Not" -> Not (formula c)
  | "And" -> let a, b = pair formula formula c in And (a, b)
  | "Or" -> let a, b = pair formula formula c in Or (a, b)
  | "Implies" -> let a, b = pair formula formula c in Implies (a, b)
  | "Iff" -> let a, b = pair formula formula c in Iff (a, b)
  | "Box" -> let m, a = pair number formula c in Box (m, a)
  | "Dia" -> let m, a = pair number formula c in Dia (m, a)
  | _ -> fail c "a formula"

let rec condition (c : cursor) : condition =
  match word c with
  | "Sees" -> let m, (x, y) = pair number (pair variable variable) c in Sees (m, x, y)
  | "Same" -> let x, y = pair variable variable c in Same (x, y)
  | "Absurd" -> Absurd
  | "Fails" -> Fails (condition c)
  | "Both" -> let a, b = pair condition condition c in Both (a, b)
  | "Either" -> let a, b = pair condition condition c in Either (a, b)
  | "Whenever" -> let a, b = pair condition condition c in Whenever (a, b)
  | "Every" -> Every (condition c)
  | "Any" -> Any (condition c)
  | _ -> fail c "a condition"

let polarity (c : cursor) : polarity =
  match word c with "Plus" -> Plus | "Minus" -> Minus | _ -> fail c "a polarity"

let rec polarised (c : cursor) : polarised =
  match word c with
  | "Literal" ->
    let (s, p), (x, y) = pair (pair polarity number) (pair variable variable) c in
    Literal (s, p, x, y)
  | "Truth" -> Truth (polarity c)
  | "Falsity" -> Falsity (polarity c)
  | "Conj" -> let s, (a, b) = pair polarity (pair polarised polarised) c in Conj (s, a, b)
  | "Disj" -> let s, (a, b) = pair polarity (pair polarised polarised) c in Disj (s, a, b)
  | "Ex" -> Ex (polarised c)
  | "All" -> All (polarised c)
  | _ -> fail c "a polarised formula"

let name (c : cursor) : name =
  match word c with "Yes" -> Yes (number c) | "No" -> No (number c) | _ -> fail c "a name"

let entry (c : cursor) : entry =
  match word c with
  | "Always" -> Always
  | "Letter" -> Letter (number c)
  | "Conjunction" -> let a, b = pair name name c in Conjunction (a, b)
  | "Necessity" -> let m, a = pair number name c in Necessity (m, a)
  | _ -> fail c "an entry"

let rec disjunct (c : cursor) : disjunct =
  match word c with
  | "Defined" -> Defined (name c)
  | "Exclusive" -> Exclusive (name c)
  | "Exhaustive" -> Exhaustive (name c)
  | "Substitutive" -> Substitutive (name c)
  | "Everywhere" -> Everywhere (name c)
  | "Law" -> let m, f = pair number polarised c in Law (m, f)
  | "Delayed" -> Delayed (disjunct c)
  | "ByNames" -> ByNames (list name c)
  | "Translated" -> Translated
  | _ -> fail c "a disjunct"

let choice (c : cursor) : choice =
  match word c with
  | "Decide" -> Decide (number c)
  | "Witness" -> Witness (number c)
  | "LeftSide" -> LeftSide
  | "RightSide" -> RightSide
  | "Cut" -> let f, terms = pair polarised (list number) c in Cut (f, terms)
  | _ -> fail c "a choice"

let derivation (c : cursor) : proof =
  expect c "Derivation";
  let entries, (disjuncts, choices) = pair (list entry) (pair (list disjunct) (list choice)) c in
  { entries; disjuncts; choices }

let citation (c : cursor) : citation =
  expect c "Cited";
  let theorem, proof = pair formula derivation c in
  Cited (theorem, proof)

let model (c : cursor) : model =
  let edge c = expect c "Edge"; let m, (w, v) = pair number (pair number number) c in Edge (m, w, v) in
  let mark c = expect c "Mark"; let p, w = pair number number c in Mark (p, w) in
  expect c "Model";
  let worlds, (edges, marks) = pair (list number) (pair (list edge) (list mark)) c in
  { worlds; edges; marks }

let problem (c : cursor) : problem =
  let name, (atoms, relations) = pair word (pair (list word) (list word)) c in
  expect c "Statement";
  let conditions, globals = pair (list condition) (list formula) c in
  let premises, conclusion = pair (list formula) formula c in
  let evidence = match word c with
    | "Proof" -> let cited, own = pair (list citation) derivation c in Proof (cited, own)
    | "Countermodel" -> Countermodel (model c)
    | _ -> fail c "Proof or Countermodel" in
  let statement = { conditions; globals; premises; conclusion } in
  { name; atoms = Array.of_list atoms; relations = Array.of_list relations; statement; evidence }

(* Gives each problem to [use] as soon as it is read. *)
let each_problem (text : string) (use : problem -> unit) : unit =
  let c = { text; next = 0 } in
  let rec rest () = match word c with
    | "Problem" -> use (problem c); rest ()
    | "End" when peek c = '\000' -> ()
    | _ -> fail c "Problem, or End as the last word" in
  expect c "modalcert-trace-1";
  rest ()
