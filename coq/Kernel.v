(* The calculus LKF of Libal and Volpe's paper, as a machine that follows a list of choices.

   It takes the rules in the order of modalcert's kernel, so the choices are just what that
   kernel's experts answered. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinPos Classical_Prop List.
From Modalcert Require Import Semantics Maps.
Import ListNotations.
Local Open Scope positive_scope.

Inductive polarity := Plus | Minus.

(* Every predicate is binary. An atom is a positive literal, and its negation a negative one. *)
Inductive polarised :=
| Literal (s : polarity) (p : positive) (x y : nat)
| Truth (s : polarity)
| Falsity (s : polarity)
| Conj (s : polarity) (a b : polarised)
| Disj (s : polarity) (a b : polarised)
| Ex (a : polarised)
| All (a : polarised).

Definition opposite (s : polarity) : polarity := match s with Plus => Minus | Minus => Plus end.

Fixpoint dual (f : polarised) : polarised :=
  match f with
  | Literal s p x y => Literal (opposite s) p x y
  | Truth s => Falsity (opposite s)
  | Falsity s => Truth (opposite s)
  | Conj s a b => Disj (opposite s) (dual a) (dual b)
  | Disj s a b => Conj (opposite s) (dual a) (dual b)
  | Ex a => All (dual a)
  | All a => Ex (dual a)
  end.

(* The terms of a branch are numbered from 2, as it makes them. The term 1 is always there. *)
Inductive choice :=
| Decide (slot : positive)
| Witness (term : positive)
| LeftSide
| RightSide
| Cut (f : polarised) (terms : list positive).

(* A formula, and the terms of its free variables. *)
Definition instance := (polarised * list positive)%type.

(* The stored formulas. Negated atoms are kept apart, so that no choice need point at them. *)
Record store := Store {
  stored : trie instance;
  facts : triples;
  next_slot : positive;
  next_term : positive
}.

Inductive sequent := Up (theta : store) (gamma : list instance) | Down (theta : store) (focus : instance).

Definition ground (terms : list positive) (p : positive) (x y : nat) : option triple :=
  match nth_error terms x, nth_error terms y with
  | Some a, Some b => Some (p, a, b)
  | _, _ => None
  end.

(* Each rule gives its premises and the remaining choices, or else fails. *)
Definition outcome := option (list sequent * list choice).

Definition invertible (theta : store) (first : instance) (gamma : list instance) choices : outcome :=
  let '(Store formulas atoms slot term) := theta in
  let (f, terms) := first in
  let next theta gamma := Some ([Up theta gamma], choices) in
  match f with
  | Truth Minus => Some ([], choices)
  | Falsity Minus => next theta gamma
  | Conj Minus a b => Some ([Up theta ((a, terms) :: gamma); Up theta ((b, terms) :: gamma)], choices)
  | Disj Minus a b => next theta ((a, terms) :: (b, terms) :: gamma)
  | All a => next (Store formulas atoms slot (Pos.succ term)) ((a, term :: terms) :: gamma)
  | Literal Minus p x y =>
      match ground terms p x y with
      | Some fact => next (Store formulas (with_triple atoms fact) (Pos.succ slot) term) gamma
      | None => None
      end
  | _ => next (Store (put slot first formulas) atoms (Pos.succ slot) term) gamma
  end.

Definition decide_or_cut (theta : store) (choices : list choice) : outcome :=
  match choices with
  | Decide slot :: rest =>
      match get slot (stored theta) with Some focus => Some ([Down theta focus], rest) | None => None end
  | Cut f terms :: rest =>
      if forallb (fun term => term <? next_term theta) terms
      then Some ([Up theta [(f, terms)]; Up theta [(dual f, terms)]], rest)
      else None
  | _ => None
  end.

Definition focused (theta : store) (focus : instance) (choices : list choice) : outcome :=
  let (f, terms) := focus in
  match f with
  | Truth Plus => Some ([], choices)
  | Falsity Plus => None
  | Conj Plus a b => Some ([Down theta (a, terms); Down theta (b, terms)], choices)
  | Disj Plus a b =>
      match choices with
      | LeftSide :: rest => Some ([Down theta (a, terms)], rest)
      | RightSide :: rest => Some ([Down theta (b, terms)], rest)
      | _ => None
      end
  | Ex a =>
      match choices with
      | Witness term :: rest =>
          if term <? next_term theta then Some ([Down theta (a, term :: terms)], rest) else None
      | _ => None
      end
  | Literal Plus p x y =>
      match ground terms p x y with
      | Some atom => if has atom (facts theta) then Some ([], choices) else None
      | None => None
      end
  | _ => Some ([Up theta [focus]], choices)
  end.

Definition rule (goal : sequent) (choices : list choice) : outcome :=
  match goal with
  | Up theta (first :: gamma) => invertible theta first gamma choices
  | Up theta [] => decide_or_cut theta choices
  | Down theta focus => focused theta focus choices
  end.

(* Applies up to 2 ^ n rules, each to the first open goal. *)
Fixpoint run (n : nat) (goals : list sequent) (choices : list choice) : outcome :=
  match goals, n with
  | [], _ => Some (goals, choices)
  | goal :: others, O =>
      match rule goal choices with Some (new, rest) => Some (new ++ others, rest) | None => None end
  | _, S n => match run n goals choices with Some (open, rest) => run n open rest | None => None end
  end.

(* Whether the choices derive the disjunction of [gamma], with none left over. *)
Definition derives (gamma : list instance) (choices : list choice) : bool :=
  match run 64 [Up (Store Leaf Leaf 1 2) gamma] choices with Some ([], []) => true | _ => false end.

(* Soundness: if a structure makes a goal false, it makes one of the rule's premises false. *)
Section Structure.
  Context {W : Type} (P : positive -> W -> W -> Prop).

  Fixpoint satisfies (values : list W) (f : polarised) : Prop :=
    match f with
    | Literal Plus p x y => relates (P p) values x y
    | Literal Minus p x y => relates (fun w v => ~ P p w v) values x y
    | Truth _ => True
    | Falsity _ => False
    | Conj _ a b => satisfies values a /\ satisfies values b
    | Disj _ a b => satisfies values a \/ satisfies values b
    | Ex a => exists w, satisfies (w :: values) a
    | All a => forall w, satisfies (w :: values) a
    end.

  Lemma dual_excludes f : forall values, satisfies values f -> ~ satisfies values (dual f).
  Proof.
    induction f as [[] p x y| | |s a Ha b Hb|s a Ha b Hb|a Ha|a Ha]; intros values; simpl.
    1, 2: unfold relates; destruct (nth_error values x), (nth_error values y); tauto.
    1, 2: tauto.
    1, 2: specialize (Ha values); specialize (Hb values); tauto.
    - intros [w H] H'. exact (Ha _ H (H' w)).
    - intros H [w H']. exact (Ha _ (H w) H').
  Qed.

  (* [world] gives a value to each term, and only the terms below [bound] are in use. *)
  Definition is_false (world : positive -> W) (bound : positive) (i : instance) : Prop :=
    Forall (fun term => term < bound) (snd i) /\ ~ satisfies (map world (snd i)) (fst i).

  Definition is_fact (world : positive -> W) (bound : positive) (fact : triple) : Prop :=
    let '(p, x, y) := fact in x < bound /\ y < bound /\ P p (world x) (world y).

  Definition store_is_false (world : positive -> W) (theta : store) : Prop :=
    (forall slot i, get slot (stored theta) = Some i -> is_false world (next_term theta) i) /\
    (forall fact, has fact (facts theta) = true -> is_fact world (next_term theta) fact).

  Inductive refuted : sequent -> Prop :=
  | refuted_up world theta gamma : store_is_false world theta ->
      Forall (is_false world (next_term theta)) gamma -> refuted (Up theta gamma)
  | refuted_down world theta focus : store_is_false world theta ->
      is_false world (next_term theta) focus -> refuted (Down theta focus).

  Definition keeps_refuted (result : outcome) : Prop :=
    match result with Some (goals, _) => Exists refuted goals | None => True end.

  Definition extended (world : positive -> W) (new : positive) (w : W) (term : positive) : W :=
    if term <? new then world term else w.

  Lemma extended_below world new w term : term < new -> extended world new w term = world term.
  Proof. intros H%Pos.ltb_lt. unfold extended. now rewrite H. Qed.

  Lemma extended_terms world new w terms : Forall (fun term => term < new) terms ->
    Forall (fun term => term < Pos.succ new) terms /\ map (extended world new w) terms = map world terms.
  Proof.
    induction 1 as [|term terms H _ [IH E]]; simpl; [auto|].
    rewrite E, extended_below; auto using Pos.lt_lt_succ.
  Qed.

  Lemma extended_false world new w i :
    is_false world new i -> is_false (extended world new w) (Pos.succ new) i.
  Proof.
    intros [[Hbound E]%(extended_terms world new w) H]. split; [|rewrite E]; assumption.
  Qed.

  Lemma ground_spec world bound terms p x y fact relation :
    ground terms p x y = Some fact -> Forall (fun term => term < bound) terms ->
    exists a b, fact = (p, a, b) /\ a < bound /\ b < bound /\
      relates relation (map world terms) x y = (relation (world a : W) (world b) : Prop).
  Proof.
    unfold ground, relates. rewrite Forall_forall.
    destruct (nth_error terms x) as [a|] eqn:Ea, (nth_error terms y) as [b|] eqn:Eb; try easy.
    intros [= <-] Hbound. exists a, b. rewrite (map_nth_error _ _ _ Ea), (map_nth_error _ _ _ Eb).
    repeat split; eauto using nth_error_In.
  Qed.

  Ltac refute world :=
    apply Exists_cons_hd; (apply (refuted_up world) || apply (refuted_down world));
    repeat (assumption || apply Forall_cons || apply Forall_nil || split); simpl in *; try tauto.

  Lemma invertible_sound world theta first gamma choices : store_is_false world theta ->
    is_false world (next_term theta) first -> Forall (is_false world (next_term theta)) gamma ->
    keeps_refuted (invertible theta first gamma choices).
  Proof.
    destruct theta as [formulas atoms slot term], first as [f terms]. intros Htheta Hfirst Hgamma.
    assert (Hstore : Exists refuted [Up (Store (put slot (f, terms) formulas) atoms (Pos.succ slot) term) gamma]).
    { apply Exists_cons_hd, (refuted_up world); [split; [|apply Htheta]|assumption].
      simpl. intros other i. rewrite get_put. destruct (other =? slot); [now intros [= <-]|apply Htheta]. }
    destruct Hfirst as [Hbound Hfalse].
    destruct f as [[] p x y|[]|[]|[] a b|[] a b|a|a]; try exact Hstore; clear Hstore; simpl in *.
    - destruct (ground terms p x y) as [fact|] eqn:E; [|exact I].
      eapply (ground_spec world) in E as (u & v & -> & Hu & Hv & E); [|eassumption].
      rewrite E in Hfalse. apply NNPP in Hfalse.
      apply Exists_cons_hd, (refuted_up world); [split; [apply Htheta|]|assumption].
      cbn [facts]. intros fact [->|H]%has_with_triple; [simpl; auto|now apply Htheta].
    - tauto.
    - refute world.
    - destruct (classic (satisfies (map world terms) a)); [apply Exists_cons_tl|]; refute world.
    - refute world.
    - assert (exists w, ~ satisfies (w :: map world terms) a) as [w Hw].
      { apply NNPP. intros H. apply Hfalse. intros w. apply NNPP. eauto. }
      apply Exists_cons_hd, (refuted_up (extended world term w)); [split|constructor]; simpl.
      + intros other i H. eapply extended_false, Htheta, H.
      + intros [[p x] y] H. apply (proj2 Htheta (p, x, y)) in H as (Hx & Hy & H). simpl in *.
        rewrite !extended_below; auto using Pos.lt_lt_succ.
      + destruct (extended_terms world term w terms Hbound) as [Hbound' E].
        split; simpl; [auto using Pos.lt_succ_diag_r|].
        rewrite E. unfold extended. now rewrite Pos.ltb_irrefl.
      + revert Hgamma. apply Forall_impl, extended_false.
  Qed.

  Lemma decide_or_cut_sound world theta choices :
    store_is_false world theta -> keeps_refuted (decide_or_cut theta choices).
  Proof.
    intros Htheta. destruct choices as [|[slot| | | |f terms] rest]; simpl; trivial.
    - destruct (get slot (stored theta)) eqn:E; [|exact I]. apply Htheta in E. refute world.
    - destruct (forallb _ terms) eqn:E; [|exact I].
      assert (Forall (fun term => term < next_term theta) terms).
      { rewrite forallb_forall in E. apply Forall_forall. intros term H%E. now apply Pos.ltb_lt. }
      pose proof (dual_excludes f (map world terms)).
      destruct (classic (satisfies (map world terms) f)); [apply Exists_cons_tl|]; refute world.
  Qed.

  Lemma focused_sound world theta focus choices : store_is_false world theta ->
    is_false world (next_term theta) focus -> keeps_refuted (focused theta focus choices).
  Proof.
    destruct focus as [f terms]. intros Htheta Hfocus.
    assert (Hrelease : Exists refuted [Up theta [(f, terms)]]) by refute world.
    destruct Hfocus as [Hbound Hfalse].
    destruct f as [[] p x y|[]|[]|[] a b|[] a b|a|a]; try exact Hrelease; clear Hrelease; simpl in *.
    - destruct (ground terms p x y) as [atom|] eqn:E; [|exact I].
      destruct (has atom (facts theta)) eqn:H; [|exact I]. apply Htheta in H.
      eapply (ground_spec world) in E as (u & v & -> & _ & _ & E); [|eassumption].
      rewrite E in Hfalse. simpl in H. tauto.
    - tauto.
    - exact I.
    - destruct (classic (satisfies (map world terms) a)); [apply Exists_cons_tl|]; refute world.
    - destruct choices as [|[] rest]; try exact I; refute world.
    - destruct choices as [|[|term| | |] rest]; try exact I.
      destruct (term <? next_term theta) eqn:E; [|exact I]. apply Pos.ltb_lt in E.
      refute world. eauto.
  Qed.

  Lemma rule_sound goal choices : refuted goal -> keeps_refuted (rule goal choices).
  Proof.
    intros [world theta gamma Htheta []|]; simpl;
      eauto using invertible_sound, decide_or_cut_sound, focused_sound.
  Qed.

  Lemma run_sound n : forall goals choices, Exists refuted goals -> keeps_refuted (run n goals choices).
  Proof.
    induction n as [|n IH]; intros [|goal others] choices H; try exact H; simpl.
    - pose proof (rule_sound goal choices) as Hrule.
      destruct (rule goal choices) as [[new rest]|]; [|exact I].
      apply Exists_app. apply Exists_cons in H. tauto.
    - apply (IH _ choices) in H. destruct (run n _ choices) as [[open rest]|]; auto.
  Qed.

  Theorem derives_sound (w : W) gamma choices :
    Forall (is_false (fun _ => w) 2) gamma -> derives gamma choices <> true.
  Proof.
    intros Hgamma. unfold derives. generalize 64%nat as n. intros n.
    assert (H : keeps_refuted (run n [Up (Store Leaf Leaf 1 2) gamma] choices)).
    { apply run_sound, Exists_cons_hd, (refuted_up (fun _ => w)); [split|assumption]; cbn [stored facts].
      - intros slot i. now rewrite get_leaf.
      - intros fact. now rewrite has_leaf. }
    destruct (run n _ choices) as [[[|] rest]|]; easy.
  Qed.
End Structure.

(* Unfolding this for unknown choices would never end. *)
Global Strategy opaque [derives].
