(* The frame conditions that a proof may use, and their negations as the kernel gets them. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinPos Bool List PeanoNat.
From Modalcert Require Import Semantics Kernel.
Import ListNotations.
Local Open Scope positive_scope.

(* The predicates for identity, and for the relation of a modality. *)
Definition identity : positive := 1.
Definition relation (m : positive) : positive := m~0.

Definition is_edge (c : condition) (p : positive) (x y : nat) : bool :=
  match c with
  | Sees m u v => (p =? relation m) && (Nat.eqb x u && Nat.eqb y v)
  | Same u v => (p =? identity) && (Nat.eqb x u && Nat.eqb y v)
  | _ => false
  end.

(* Whether [f] is the negation of [c], with any polarities. *)
Fixpoint denies (f : polarised) (c : condition) : bool :=
  match f, c with
  | Falsity _, _ | Truth _, Absurd => true
  | Literal Minus p x y, _ => is_edge c p x y
  | Literal Plus p x y, Fails edge => is_edge edge p x y
  | Conj _ (Literal Plus p x y) g, Whenever edge b => is_edge edge p x y && denies g b
  | Conj _ f g, Either a b | Disj _ f g, Both a b => denies f a && denies g b
  | Ex f, Every a | All f, Any a => denies f a
  | _, _ => false
  end.

Section Usual.
  Context (edge : nat -> nat -> condition).
  Local Open Scope nat_scope.

  Definition serial := Every (Any (edge 1 0)).
  Definition reflexive := Every (edge 0 0).
  Definition symmetric := Every (Every (Whenever (edge 1 0) (edge 0 1))).
  Definition transitive := Every (Every (Every (Whenever (edge 2 1) (Whenever (edge 1 0) (edge 2 0))))).
  Definition euclidean := Every (Every (Every (Whenever (edge 2 1) (Whenever (edge 2 0) (edge 1 0))))).
  Definition congruent :=
    Every (Every (Every (Every
      (Whenever (edge 3 2) (Whenever (Same 3 1) (Whenever (Same 2 0) (edge 1 0))))))).
End Usual.

Definition same_condition (a b : condition) : {a = b} + {a <> b}.
Proof. decide equality; apply Nat.eq_dec || apply Pos.eq_dec. Defined.

(* Adds [c] to the known conditions if those in [needed] are among them. *)
Definition infer (needed : list condition) (c : condition) (known : list condition) :=
  if forallb (fun one => if in_dec same_condition one known then true else false) needed
  then c :: known else known.

(* The stated conditions, the usual ones that they imply for [m], and the laws of identity. *)
Definition laws (stated : list condition) (m : positive) : list condition :=
  let r := Sees m in
  congruent r :: congruent Same ::
  serial Same :: reflexive Same :: symmetric Same :: transitive Same :: euclidean Same ::
  infer [reflexive r] (serial r)
    (infer [serial r; symmetric r; transitive r] (reflexive r)
      (infer [symmetric r; transitive r] (euclidean r)
        (infer [symmetric r; euclidean r] (transitive r)
          (infer [reflexive r; euclidean r] (symmetric r) stated)))).

Section Frame.
  Context {W : Type} (R : positive -> W -> W -> Prop).

  Lemma infer_sound needed c known :
    given (meets R []) needed (meets R [] c) ->
    Forall (meets R []) known -> Forall (meets R []) (infer needed c known).
  Proof.
    intros Hc Hknown. unfold infer. destruct (forallb _ needed) eqn:E; [constructor|]; trivial.
    induction needed as [|one needed IH]; [exact Hc|]. simpl in *.
    destruct (in_dec same_condition one known); [|easy].
    rewrite Forall_forall in Hknown. auto.
  Qed.

  Lemma laws_sound stated m : Forall (meets R []) stated -> Forall (meets R []) (laws stated m).
  Proof.
    intros Hstated. unfold laws.
    do 7 (constructor; [cbv; intros; subst; eauto|]).
    repeat apply infer_sound; trivial; cbv; eauto.
    intros Hserial Hsymmetric Htransitive w. destruct (Hserial w). eauto.
  Qed.

  Context (P : positive -> W -> W -> Prop).
  Context (P_identity : P identity = eq) (P_relation : forall m, P (relation m) = R m).

  Lemma is_edge_sound c p x y values :
    is_edge c p x y = true -> meets R values c = relates (P p) values x y.
  Proof.
    destruct c; try easy;
      intros [->%Pos.eqb_eq [->%Nat.eqb_eq ->%Nat.eqb_eq]%andb_prop]%andb_prop;
      now rewrite ?P_identity, ?P_relation.
  Qed.

  Lemma denies_sound f : forall c values,
    denies f c = true -> satisfies P values f -> ~ meets R values c.
  Proof.
    induction f as [[] p x y| | |s f Hf g Hg|s f Hf g Hg|f Hf|f Hf]; intros c values H.
    - destruct c; try discriminate H. simpl. rewrite (is_edge_sound _ _ _ _ _ H). tauto.
    - rewrite (is_edge_sound _ _ _ _ _ H). simpl. unfold relates.
      destruct (nth_error values x), (nth_error values y); tauto.
    - now destruct c.
    - easy.
    - destruct c as [| | | | |a b|edge b| |]; try (destruct f as [[]| | | | | |]; discriminate H).
      + assert (denies f a && denies g b = true) as [Ha Hb]%andb_prop
          by (destruct f as [[]| | | | | |]; exact H).
        intros [] []; [eapply Hf|eapply Hg]; eassumption.
      + destruct f as [[] p x y| | | | | |]; try discriminate H. apply andb_prop in H as [He Hb].
        simpl. rewrite (is_edge_sound _ _ _ _ _ He). specialize (Hg b values Hb). tauto.
    - destruct c; try discriminate H. apply andb_prop in H as [Ha Hb].
      intros [] []; [eapply Hf|eapply Hg]; eassumption.
    - destruct c; try discriminate H. intros [w Hw] Hc. exact (Hf _ _ H Hw (Hc w)).
    - destruct c; try discriminate H. intros Hw [w Hc]. exact (Hf _ _ H (Hw w) Hc).
  Qed.
End Frame.
