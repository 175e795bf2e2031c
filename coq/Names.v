(* A table that names formulas, so that each can be a predicate for the kernel. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinPos Bool Classical_Prop List PeanoNat Pnat.
From Modalcert Require Import Semantics Maps.
Local Open Scope positive_scope.

(* An entry of the table, or its negation. *)
Inductive name := Yes (k : positive) | No (k : positive).

Inductive entry :=
| Always
| Letter (p : positive)
| Conjunction (a b : name)
| Necessity (m : positive) (a : name).

Definition number (n : name) : positive := match n with Yes k | No k => k end.
Definition negated (n : name) : name := match n with Yes k => No k | No k => Yes k end.

Definition same_name (a b : name) : {a = b} + {a <> b}.
Proof. decide equality; apply Pos.eq_dec. Defined.

(* The entries are numbered from 1. *)
Definition table_of (entries : list entry) : trie entry :=
  snd (fold_left (fun '(k, table) e => (Pos.succ k, put k e table)) entries (1, Leaf)).

Section Table.
  Context (table : trie entry).

  (* An entry counts only if it is made of earlier ones. *)
  Definition entry_at (k : positive) : option entry :=
    match get k table with
    | Some (Conjunction a b) as e => if (number a <? k) && (number b <? k) then e else None
    | Some (Necessity _ a) as e => if number a <? k then e else None
    | e => e
    end.

  Definition entry_of (n : name) : option entry := match n with Yes k => entry_at k | No _ => None end.

  Definition is_conjunction (n : name) (test : name -> name -> bool) : bool :=
    match entry_of n with Some (Conjunction a b) => test a b | _ => false end.

  Definition is_necessity (m : positive) (n : name) (test : name -> bool) : bool :=
    match entry_of n with Some (Necessity own a) => (own =? m) && test a | _ => false end.

  Definition is_always (n : name) : bool := match entry_of n with Some Always => true | _ => false end.

  (* Whether [n] names the negation normal form of [f]. *)
  Fixpoint is_name (f : formula) (n : name) : bool :=
    match f with
    | Atom p => match entry_of n with Some (Letter own) => own =? p | _ => false end
    | Top => is_always n
    | Bot => is_always (negated n)
    | Not a => is_name a (negated n)
    | And a b => is_conjunction n (fun x y => is_name a x && is_name b y)
    | Or a b => is_conjunction (negated n) (fun x y => is_name a (negated x) && is_name b (negated y))
    | Implies a b => is_conjunction (negated n) (fun x y => is_name a x && is_name b (negated y))
    | Iff a b =>
        is_conjunction n (fun forth back =>
          is_conjunction (negated forth) (fun x not_y =>
            is_conjunction (negated back) (fun y not_x =>
              if same_name not_x (negated x) then
                if same_name not_y (negated y) then is_name a x && is_name b y else false
              else false)))
    | Box m a => is_necessity m n (is_name a)
    | Dia m a => is_necessity m (negated n) (fun x => is_name a (negated x))
    end.

  Context {W : Type} (R : positive -> W -> W -> Prop) (V : positive -> W -> Prop).

  Definition signed (truth : positive -> W -> Prop) (n : name) (w : W) : Prop :=
    match n with Yes k => truth k w | No k => ~ truth k w end.

  Definition says (truth : positive -> W -> Prop) (e : entry) (w : W) : Prop :=
    match e with
    | Always => True
    | Letter p => V p w
    | Conjunction a b => signed truth a w /\ signed truth b w
    | Necessity m a => forall v, R m w v -> signed truth a v
    end.

  Fixpoint unfolded (depth : nat) (k : positive) (w : W) : Prop :=
    match depth, entry_at k with S less, Some e => says (unfolded less) e w | _, _ => False end.

  (* An entry's number bounds its depth. *)
  Definition truth (k : positive) : W -> Prop := unfolded (Pos.to_nat k) k.
  Definition value : name -> W -> Prop := signed truth.

  Lemma says_congruent k e one other w : entry_at k = Some e ->
    (forall j v, j < k -> one j v <-> other j v) -> says one e w <-> says other e w.
  Proof.
    intros E H.
    assert (Hsigned : forall n v, (number n <? k) = true -> signed one n v <-> signed other n v).
    { intros [j|j] v Hj%Pos.ltb_lt; specialize (H j v Hj); simpl; tauto. }
    unfold entry_at in E. destruct (get k table) as [[| |a b|m a]|]; try now inversion E.
    - destruct (_ && _) eqn:B; [|easy]. injection E as <-.
      apply andb_prop in B as [Ha%(Hsigned _ w) Hb%(Hsigned _ w)]. simpl. tauto.
    - destruct (number a <? k) eqn:B; [|easy]. injection E as <-.
      split; intros Hall v Hv; apply (Hsigned a v B); auto.
  Qed.

  Lemma less_deep j k depth : j < k -> (Pos.to_nat k <= S depth -> Pos.to_nat j <= depth)%nat.
  Proof. intros H%Pos2Nat.inj_lt Hk. exact (le_S_n _ _ (Nat.le_trans _ _ _ H Hk)). Qed.

  Lemma unfolded_stable d : forall e k w,
    (Pos.to_nat k <= d -> Pos.to_nat k <= e -> unfolded d k w <-> unfolded e k w)%nat.
  Proof.
    induction d as [|d IH]; intros [|e] k w Hd He; destruct (Pos2Nat.is_succ k) as [less E];
      try (rewrite E in *; easy).
    simpl. destruct (entry_at k) eqn:Ek; [|tauto].
    apply (says_congruent k); eauto using less_deep.
  Qed.

  Lemma truth_unfolds k e w : entry_at k = Some e -> truth k w <-> says truth e w.
  Proof.
    intros E. unfold truth at 1. destruct (Pos2Nat.is_succ k) as [less Ek]. rewrite Ek. simpl.
    rewrite E. apply (says_congruent k); trivial. intros j v Hj.
    apply unfolded_stable; trivial. apply (less_deep j k); [|rewrite Ek]; trivial.
  Qed.

  Lemma value_unfolds n e w : entry_of n = Some e -> value n w <-> says truth e w.
  Proof. destruct n; [apply truth_unfolds|easy]. Qed.

  Lemma value_negated n w : value (negated n) w <-> ~ value n w.
  Proof. destruct n as [k|k]; simpl; destruct (classic (truth k w)); tauto. Qed.

  Lemma is_conjunction_sound n test : is_conjunction n test = true ->
    exists a b, test a b = true /\ forall w, value n w <-> value a w /\ value b w.
  Proof.
    unfold is_conjunction. destruct (entry_of n) as [[| |a b|]|] eqn:E; try easy.
    exists a, b. split; trivial. intros w. exact (value_unfolds _ _ w E).
  Qed.

  Lemma is_necessity_sound m n test : is_necessity m n test = true ->
    exists a, test a = true /\ forall w, value n w <-> forall v, R m w v -> value a v.
  Proof.
    unfold is_necessity. destruct (entry_of n) as [[| | |own a]|] eqn:E; try easy.
    intros [->%Pos.eqb_eq H]%andb_prop. exists a. split; trivial. intros w. exact (value_unfolds _ _ w E).
  Qed.

  Lemma is_always_sound n w : is_always n = true -> value n w.
  Proof.
    unfold is_always. destruct (entry_of n) as [[]|] eqn:E; try easy.
    intros _. now apply (value_unfolds _ _ w E).
  Qed.

  Lemma value_by_negation n w (P Q : Prop) : value (negated n) w <-> P -> ~ P <-> Q -> value n w <-> Q.
  Proof. pose proof (value_negated n w). destruct (classic (value n w)); tauto. Qed.

  Lemma is_name_sound f : forall n, is_name f n = true -> forall w, value n w <-> holds R V w f.
  Proof.
    induction f as [p| | |a Ha|a Ha b Hb|a Ha b Hb|a Ha b Hb|a Ha b Hb|m a Ha|m a Ha]; simpl; intros n H w.
    - destruct (entry_of n) as [[|own| |]|] eqn:E; try easy.
      apply Pos.eqb_eq in H as ->. exact (value_unfolds _ _ w E).
    - apply (is_always_sound _ w) in H. tauto.
    - apply (is_always_sound _ w), value_negated in H. tauto.
    - apply (value_by_negation _ _ _ _ (Ha _ H w)). tauto.
    - apply is_conjunction_sound in H as (x & y & [Hx Hy]%andb_prop & E).
      now rewrite E, (Ha _ Hx), (Hb _ Hy).
    - apply is_conjunction_sound in H as (x & y & [Hx Hy]%andb_prop & E).
      apply (value_by_negation _ _ _ _ (E w)). rewrite <- (Ha _ Hx), <- (Hb _ Hy), !value_negated.
      clear. destruct (classic (value x w)); tauto.
    - apply is_conjunction_sound in H as (x & y & [Hx Hy]%andb_prop & E).
      apply (value_by_negation _ _ _ _ (E w)). rewrite <- (Ha _ Hx), <- (Hb _ Hy), value_negated.
      clear. tauto.
    - apply is_conjunction_sound in H as (forth & back & H & E).
      apply is_conjunction_sound in H as (x & not_y & H & Eforth).
      apply is_conjunction_sound in H as (y & not_x & H & Eback).
      destruct (same_name not_x _) as [->|]; [|discriminate H].
      destruct (same_name not_y _) as [->|]; [|discriminate H].
      apply andb_prop in H as [Hx Hy].
      rewrite E, (value_by_negation _ _ _ _ (Eforth w) (iff_refl _)),
        (value_by_negation _ _ _ _ (Eback w) (iff_refl _)), !value_negated, <- (Ha _ Hx), <- (Hb _ Hy).
      clear. destruct (classic (value x w)), (classic (value y w)); tauto.
    - apply is_necessity_sound in H as (x & Hx & E). rewrite E.
      split; intros Hall v Hv; apply (Ha _ Hx); auto.
    - apply is_necessity_sound in H as (x & Hx & E). apply (value_by_negation _ _ _ _ (E w)). split.
      + intros H. apply NNPP. intros Hnone. apply H. intros v Hv. apply NNPP.
        intros Hx'%value_negated%(Ha _ Hx). eauto.
      + intros (v & Hv & H%(Ha _ Hx)%value_negated) Hall. auto.
  Qed.
End Table.
