(* The two checkers, and the theorems that they can be trusted. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinPos Bool Classical_Prop List.
From Modalcert Require Import Semantics Kernel Translation Countermodel.
Import ListNotations.
Local Open Scope positive_scope.

(* An earlier theorem that a proof cites, with its own proof. *)
Inductive citation := Cited (theorem : formula) (p : proof).

(* Each cited theorem is proved first, and is then a further global premise. *)
Fixpoint accepts (s : statement) (cited : list citation) (p : proof) : bool :=
  match cited with
  | [] => proves s p
  | Cited f own :: later =>
      proves (Statement (conditions s) (globals s) [] f) own
      && accepts (Statement (conditions s) (f :: globals s) (premises s) (conclusion s)) later p
  end.

Lemma given_all A (P : A -> Prop) items goal : given P items goal <-> (Forall P items -> goal).
Proof.
  induction items as [|item items IH]; simpl; [split; auto|].
  split; [intros H Hall; inversion Hall; apply IH; auto|intros H Hitem; apply IH; auto].
Qed.

Lemma is_true_all W (R : positive -> W -> W -> Prop) V s : is_true R V s <->
  (Forall (meets R []) (conditions s) -> Forall (fun f => forall w, holds R V w f) (globals s) ->
   forall w, Forall (holds R V w) (premises s) -> holds R V w (conclusion s)).
Proof.
  unfold is_true. rewrite !given_all. split; intros H Hconditions Hglobals w; apply given_all; auto.
Qed.

Lemma proves_sound s p : proves s p = true -> valid s.
Proof.
  intros H W R V. apply is_true_all. intros Hconditions Hglobals w Hpremises. apply NNPP. intros Hnot.
  unfold proves in H. revert H.
  exact (derives_sound _ w _ _ (goal_is_false s _ R V w Hconditions Hglobals Hpremises Hnot _)).
Qed.

Theorem accepted_is_valid s cited p : accepts s cited p = true -> valid s.
Proof.
  revert s. induction cited as [|[f own] later IH]; intros s; [apply proves_sound|].
  cbn [accepts]. intros [Hf%proves_sound Hs%IH]%andb_prop W R V. specialize (Hf W R V). specialize (Hs W R V).
  rewrite is_true_all in *. simpl in *. auto 6.
Qed.

Theorem refuted_is_invalid s M : refutes M s = true -> ~ valid s.
Proof.
  intros (root & Hconditions & Hglobals & Hdenial)%refutes_sound Hvalid.
  specialize (Hvalid _ (sees M) (marked M)). rewrite is_true_all in Hvalid.
  inversion Hdenial as [|? ? Hnot Hpremises]. apply Hnot, Hvalid; assumption.
Qed.

(* An exported theorem has a variable for each modality and atom. These number them from 1. *)
Definition relations {W} (all : list (W -> W -> Prop)) (m : positive) : W -> W -> Prop :=
  nth (pred (Pos.to_nat m)) all (fun _ _ => False).

Definition atoms {W} (all : list (W -> Prop)) (p : positive) : W -> Prop :=
  nth (pred (Pos.to_nat p)) all (fun _ => False).

Definition value_of {A} (all : positive -> A) (number : nat) : A := all (Pos.of_nat number).
