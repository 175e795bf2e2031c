(* What a statement means. This is the only file of the proof that you must read.

   Soundness.v proves that a statement is [valid] if a proof of it is accepted, and is not if a
   countermodel is. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinNums List.

(* Atoms and modalities go by number. *)
Inductive formula :=
| Atom (p : positive)
| Top
| Bot
| Not (a : formula)
| And (a b : formula)
| Or (a b : formula)
| Implies (a b : formula)
| Iff (a b : formula)
| Box (m : positive) (a : formula)
| Dia (m : positive) (a : formula).

(* A first-order condition on the relations, such as a geometric one. The variable 0 is that of
   the innermost quantifier, 1 is that of the next, and so on. *)
Inductive condition :=
| Sees (m : positive) (x y : nat)
| Same (x y : nat)
| Absurd
| Fails (a : condition)
| Both (a b : condition)
| Either (a b : condition)
| Whenever (a b : condition)
| Every (a : condition)
| Any (a : condition).

Record statement := Statement {
  conditions : list condition;
  globals : list formula;
  premises : list formula;
  conclusion : formula
}.

(* [given P [a; b] goal] is [P a -> P b -> goal]. *)
Fixpoint given {A} (P : A -> Prop) (items : list A) (goal : Prop) : Prop :=
  match items with
  | nil => goal
  | item :: rest => P item -> given P rest goal
  end.

Section Model.
  (* A Kripke model: its worlds, a relation for each modality, and where each atom is true. *)
  Context {W : Type} (R : positive -> W -> W -> Prop) (V : positive -> W -> Prop).

  Fixpoint holds (w : W) (f : formula) : Prop :=
    match f with
    | Atom p => V p w
    | Top => True
    | Bot => False
    | Not a => ~ holds w a
    | And a b => holds w a /\ holds w b
    | Or a b => holds w a \/ holds w b
    | Implies a b => holds w a -> holds w b
    | Iff a b => holds w a <-> holds w b
    | Box m a => forall v, R m w v -> holds v a
    | Dia m a => exists v, R m w v /\ holds v a
    end.

  (* Whether the values of two variables are related. An unbound variable is related to nothing. *)
  Definition relates (relation : W -> W -> Prop) (values : list W) (x y : nat) : Prop :=
    match nth_error values x, nth_error values y with
    | Some w, Some v => relation w v
    | _, _ => False
    end.

  Fixpoint meets (values : list W) (c : condition) : Prop :=
    match c with
    | Sees m x y => relates (R m) values x y
    | Same x y => relates eq values x y
    | Absurd => False
    | Fails a => ~ meets values a
    | Both a b => meets values a /\ meets values b
    | Either a b => meets values a \/ meets values b
    | Whenever a b => meets values a -> meets values b
    | Every a => forall w, meets (w :: values) a
    | Any a => exists w, meets (w :: values) a
    end.

  (* If the frame meets the conditions, and the global premises hold in every world, then the
     conclusion holds wherever the premises do. *)
  Definition is_true (s : statement) : Prop :=
    given (meets nil) (conditions s)
      (given (fun f => forall w, holds w f) (globals s)
        (forall w, given (holds w) (premises s) (holds w (conclusion s)))).
End Model.

Definition valid (s : statement) : Prop :=
  forall (W : Type) (R : positive -> W -> W -> Prop) (V : positive -> W -> Prop), is_true R V s.
