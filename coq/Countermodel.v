(* Evaluates a statement in a finite model. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinPos Bool Classical_Prop List.
From Modalcert Require Import Semantics Maps.
Import ListNotations.
Local Open Scope positive_scope.

Inductive edge := Edge (m from to : positive).
Inductive mark := Mark (p world : positive).

(* It lists every edge, and is to refute the statement in world 1. *)
Record model := Model { worlds : list positive; edges : list edge; marks : list mark }.

Section Evaluation.
  Context (M : model).

  Definition select (test : positive -> bool) : numbers :=
    collect (fun w => if test w then Some w else None) (worlds M).

  Definition complement (set : numbers) : numbers := select (fun w => negb (contains w set)).

  Definition combined (both : bool -> bool -> bool) (a b : numbers) : numbers :=
    select (fun w => both (contains w a) (contains w b)).

  (* The worlds that see one of [set]. *)
  Definition seeing (m : positive) (set : numbers) : numbers :=
    let among_worlds := select (fun w => contains w set) in
    collect (fun '(Edge own from to) => if (own =? m) && contains to among_worlds then Some from else None)
      (edges M).

  (* The worlds where [f] holds. *)
  Fixpoint extension (f : formula) : numbers :=
    match f with
    | Atom p => collect (fun '(Mark own w) => if own =? p then Some w else None) (marks M)
    | Top => complement Leaf
    | Bot => Leaf
    | Not a => complement (extension a)
    | And a b => combined andb (extension a) (extension b)
    | Or a b => combined orb (extension a) (extension b)
    | Implies a b => combined implb (extension a) (extension b)
    | Iff a b => combined eqb (extension a) (extension b)
    | Box m a => complement (seeing m (complement (extension a)))
    | Dia m a => seeing m (extension a)
    end.

  Definition edge_set : triples :=
    fold_left (fun set '(Edge m from to) => with_triple set (m, from, to)) (edges M) Leaf.

  Definition test_pair (test : positive -> positive -> bool) (values : list positive) (x y : nat) :=
    match nth_error values x, nth_error values y with Some w, Some v => test w v | _, _ => false end.

  Fixpoint is_met (set : triples) (values : list positive) (c : condition) : bool :=
    match c with
    | Sees m x y => test_pair (fun w v => has (m, w, v) set) values x y
    | Same x y => test_pair Pos.eqb values x y
    | Absurd => false
    | Fails a => negb (is_met set values a)
    | Both a b => is_met set values a && is_met set values b
    | Either a b => is_met set values a || is_met set values b
    | Whenever a b => if is_met set values a then is_met set values b else true
    | Every a => forallb (fun w => is_met set (w :: values) a) (worlds M)
    | Any a => existsb (fun w => is_met set (w :: values) a) (worlds M)
    end.

  Definition is_full (set : numbers) : bool := forallb (fun w => contains w set) (worlds M).

  Definition refutes (s : statement) : bool :=
    existsb (Pos.eqb 1) (worlds M)
    && forallb (is_met edge_set []) (conditions s)
    && forallb (fun f => is_full (extension f)) (globals s)
    && forallb (fun f => contains 1 (extension f)) (Not (conclusion s) :: premises s).

  (* The Kripke model that [M] lists. *)
  Definition world := { w : positive | Is_true (existsb (Pos.eqb w) (worlds M)) }.
  Definition label (w : world) : positive := proj1_sig w.
  Definition sees (m : positive) (w v : world) : Prop := In (Edge m (label w) (label v)) (edges M).
  Definition marked (p : positive) (w : world) : Prop := In (Mark p (label w)) (marks M).

  Lemma label_listed w : In (label w) (worlds M).
  Proof.
    destruct w as [k H]. simpl. now apply Is_true_eq_true, existsb_exists in H as (j & H & ->%Pos.eqb_eq).
  Qed.

  Lemma listed_label k : In k (worlds M) -> exists w, label w = k.
  Proof.
    intros H. unshelve eexists (exist _ k _); [|reflexivity].
    apply Is_true_eq_left, existsb_exists. eauto using Pos.eqb_refl.
  Qed.

  Lemma label_injective w v : label w = label v -> w = v.
  Proof.
    destruct w as [k Hw], v as [j Hv]. simpl. intros <-. f_equal.
    revert Hw Hv. destruct (existsb _ _); now intros [] [].
  Qed.

  Lemma all_worlds test : forallb test (worlds M) = true <-> forall w, test (label w) = true.
  Proof.
    rewrite forallb_forall. split; [auto using label_listed|]. now intros H k [w <-]%listed_label.
  Qed.

  Lemma contains_select test k : contains k (select test) = true <-> In k (worlds M) /\ test k = true.
  Proof.
    unfold select. rewrite contains_collect, Exists_exists. split.
    - intros (j & Hj & H). destruct (test j) eqn:E; [injection H as <-|]; easy.
    - intros [Hk H]. exists k. now rewrite H.
  Qed.

  Lemma select_at test w : contains (label w) (select test) = test (label w).
  Proof. apply eq_true_iff_eq. rewrite contains_select. pose proof (label_listed w). tauto. Qed.

  Definition lists (set : numbers) (P : world -> Prop) := forall w, reflect (P w) (contains (label w) set).

  Lemma complement_lists set P : lists set P -> lists (complement set) (fun w => ~ P w).
  Proof. intros H w. unfold complement. rewrite select_at. destruct (H w); constructor; tauto. Qed.

  Lemma seeing_lists m set P : lists set P -> lists (seeing m set) (fun w => exists v, sees m w v /\ P v).
  Proof.
    intros HP w. apply iff_reflect. unfold seeing. rewrite contains_collect, Exists_exists. split.
    - intros (v & Hv & H). eexists. split; [exact Hv|]. simpl. rewrite Pos.eqb_refl, select_at.
      now destruct (HP v).
    - intros ([own from to] & He & H). destruct (_ && _) eqn:E; [injection H as ->|easy].
      apply andb_prop in E as [->%Pos.eqb_eq [[v <-]%listed_label Hv]%contains_select].
      exists v. now destruct (HP v).
  Qed.

  Lemma extension_lists f : lists (extension f) (fun w => holds sees marked w f).
  Proof.
    induction f as [p| | |a Ha|a Ha b Hb|a Ha b Hb|a Ha b Hb|a Ha b Hb|m a Ha|m a Ha]; simpl.
    5-8: intros w; unfold combined; rewrite select_at; destruct (Ha w), (Hb w); constructor; tauto.
    - intros w. apply iff_reflect. rewrite contains_collect, Exists_exists. split.
      + intros H. eexists. split; [exact H|]. simpl. now rewrite Pos.eqb_refl.
      + intros ([own k] & Hk & H). destruct (Pos.eqb_spec own p) as [->|]; [injection H as ->|]; easy.
    - intros w. unfold complement. rewrite select_at. destruct (label w); now constructor.
    - intros w. destruct (label w); now constructor.
    - now apply complement_lists.
    - intros w. destruct (complement_lists _ _ (seeing_lists m _ _ (complement_lists _ _ Ha)) w) as [H|H];
        constructor.
      + intros v Hv. apply NNPP. eauto.
      + intros Hall. apply H. intros (v & Hv & Hnot). auto.
    - now apply seeing_lists.
  Qed.

  Lemma has_edge m from to : has (m, from, to) edge_set = true <-> In (Edge m from to) (edges M).
  Proof.
    unfold edge_set. induction (edges M) as [|[own a b] others IH] using rev_ind.
    - cbn [fold_left]. now rewrite has_leaf.
    - rewrite fold_left_app, in_app_iff. cbn [fold_left In]. rewrite has_with_triple, IH.
      split; [intros [[= -> -> ->]|H]|intros [H|[[= -> -> ->]|[]]]]; auto.
  Qed.

  Lemma test_pair_reflects test (relation : world -> world -> Prop) values x y :
    (forall w v, relation w v <-> test (label w) (label v) = true) ->
    reflect (relates relation values x y) (test_pair test (map label values) x y).
  Proof.
    intros H. apply iff_reflect. unfold relates, test_pair. rewrite !nth_error_map.
    destruct (nth_error values x), (nth_error values y); simpl; easy.
  Qed.

  Lemma is_met_reflects c : forall values, reflect (meets sees values c) (is_met edge_set (map label values) c).
  Proof.
    induction c as [m x y|x y| |a Ha|a Ha b Hb|a Ha b Hb|a Ha b Hb|a Ha|a Ha]; intros values;
      cbn [meets is_met].
    5-7: destruct (Ha values), (Hb values); constructor; tauto.
    - apply test_pair_reflects. intros w v. now rewrite has_edge.
    - apply test_pair_reflects. intros w v. rewrite Pos.eqb_eq. split; [now intros ->|apply label_injective].
    - now constructor.
    - destruct (Ha values); constructor; tauto.
    - apply iff_reflect. rewrite all_worlds.
      split; intros H w; apply (reflect_iff _ _ (Ha (w :: values))), H.
    - apply iff_reflect. rewrite existsb_exists. split.
      + intros [w H%(reflect_iff _ _ (Ha (w :: values)))]. eauto using label_listed.
      + intros (k & [w <-]%listed_label & H). exists w. now apply (reflect_iff _ _ (Ha (w :: values))).
  Qed.

  Lemma forallb_implies A (test : A -> bool) (P : A -> Prop) items :
    (forall item, test item = true -> P item) -> forallb test items = true -> Forall P items.
  Proof. rewrite forallb_forall, Forall_forall. auto. Qed.

  Theorem refutes_sound s : refutes s = true -> exists root,
    Forall (meets sees []) (conditions s) /\
    Forall (fun f => forall w, holds sees marked w f) (globals s) /\
    Forall (holds sees marked root) (Not (conclusion s) :: premises s).
  Proof.
    intros [[[Hroot Hconditions]%andb_prop Hglobals]%andb_prop Hdenial]%andb_prop.
    exists (exist _ 1 (Is_true_eq_left _ Hroot)). repeat split; eapply forallb_implies; try eassumption.
    - intros c. apply (reflect_iff _ _ (is_met_reflects c [])).
    - intros f H w. apply (reflect_iff _ _ (extension_lists f w)). exact (proj1 (all_worlds _) H w).
    - intros f H. now apply (reflect_iff _ _ (extension_lists f _)).
  Qed.
End Evaluation.
