(* From a statement to first-order formulas, each of which is false in every countermodel. So if
   the kernel derives their disjunction, there is no countermodel.

   A proof says which formulas it wants. One that it has no right to becomes falsity. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinPos Bool Classical_Prop List.
From Modalcert Require Import Semantics Maps Kernel Frames Names.
Import ListNotations.
Local Open Scope positive_scope.

Inductive disjunct :=
(* These deny that the names behave as their formulas do. *)
| Defined (n : name)
| Exclusive (n : name)
| Exhaustive (n : name)
| Substitutive (n : name)
(* These deny a global premise, and one of the [laws] for a modality. *)
| Everywhere (n : name)
| Law (m : positive) (negation : polarised)
| Delayed (d : disjunct)
(* These say that the statement holds: by the names of its premises and negated conclusion, or
   in the translation of the paper, which takes negation normal forms. *)
| ByNames (denial : list name)
| Translated.

Record proof := Derivation {
  entries : list entry;
  disjuncts : list disjunct;
  choices : list choice
}.

(* The other predicates, which ignore their second argument. *)
Definition letter (p : positive) : positive := p~0~1.
Definition named (n : name) : positive := match n with Yes k => k~0~1~1 | No k => k~1~1~1 end.

Definition is_here (n : name) := Literal Plus (named n) 0 0.
Definition is_not_here (n : name) := Literal Minus (named n) 0 0.
Definition somewhere (p : positive) (f : polarised) := Ex (Conj Plus (Literal Plus p 1 0) f).
Definition everywhere (p : positive) (f : polarised) := All (Disj Minus (Literal Minus p 1 0) f).
Definition delayed (f : polarised) := Conj Plus (Truth Plus) f.

Fixpoint translated (f : formula) : polarised :=
  match f with
  | Atom p => Literal Plus (letter p) 0 0
  | Not (Atom p) => Literal Minus (letter p) 0 0
  | And a b => delayed (Conj Minus (translated a) (translated b))
  | Or a b => delayed (Disj Minus (translated a) (translated b))
  | Box m a => delayed (everywhere (relation m) (translated a))
  | Dia m a => somewhere (relation m) (Disj Minus (Falsity Minus) (translated a))
  | _ => Falsity Plus
  end.

Section Goal.
  Context (s : statement) (table : trie entry).

  Definition operands_fail (n : name) : polarised :=
    match entry_at table (number n), n with
    | Some Always, No _ => Truth Plus
    | Some (Conjunction a b), Yes _ => Disj Minus (is_not_here a) (is_not_here b)
    | Some (Conjunction a b), No _ => Conj Plus (is_not_here (negated a)) (is_not_here (negated b))
    | Some (Necessity m a), Yes _ => somewhere (relation m) (is_not_here a)
    | Some (Necessity m a), No _ => everywhere (relation m) (is_not_here (negated a))
    | _, _ => Falsity Plus
    end.

  Fixpoint one_fails (formulas : list formula) (names : list name) : polarised :=
    match formulas, names with
    | f :: formulas, n :: names =>
        if is_name table f n then Disj Minus (is_not_here n) (one_fails formulas names) else Falsity Plus
    | _, _ => Falsity Minus
    end.

  Fixpoint formula_of (d : disjunct) : polarised :=
    match d with
    | Defined n => Ex (Conj Plus (is_here n) (operands_fail n))
    | Exclusive n => Ex (Conj Plus (is_here n) (is_here (negated n)))
    | Exhaustive n => Ex (Conj Plus (is_not_here n) (is_not_here (negated n)))
    | Substitutive n => Ex (Conj Plus (is_here n) (somewhere identity (is_not_here n)))
    | Everywhere n =>
        if existsb (fun f => is_name table f n) (globals s) then Ex (is_not_here n) else Falsity Plus
    | Law m f => if existsb (denies f) (laws (conditions s) m) then f else Falsity Plus
    | Delayed d => delayed (formula_of d)
    | ByNames denial => All (one_fails (premises s ++ [Not (conclusion s)]) denial)
    | Translated => All (translated (conclusion s))
    end.

  (* From here on, [root] is a world of a countermodel. *)
  Context {W : Type} (R : positive -> W -> W -> Prop) (V : positive -> W -> Prop) (root : W).
  Context (meets_conditions : Forall (meets R []) (conditions s)).
  Context (has_globals : Forall (fun f => forall w, holds R V w f) (globals s)).
  Context (has_premises : Forall (holds R V root) (premises s)).
  Context (lacks_conclusion : ~ holds R V root (conclusion s)).

  Definition reading (p : positive) : W -> W -> Prop :=
    match p with
    | 1 => eq
    | m~0 => R m
    | a~0~1 => fun w _ => V a w
    | k~0~1~1 => fun w _ => value table R V (Yes k) w
    | k~1~1~1 => fun w _ => value table R V (No k) w
    | _ => fun _ _ => False
    end.

  Lemma reading_named n w v : reading (named n) w v = value table R V n w.
  Proof. now destruct n. Qed.

  Lemma translated_sound f : forall w values, satisfies reading (w :: values) (translated f) -> holds R V w f.
  Proof.
    induction f as [p| | |a _|a Ha b Hb|a Ha b Hb| | |m a Ha|m a Ha]; intros w values; try easy.
    - now destruct a.
    - intros (_ & H1 & H2). split; eauto.
    - intros (_ & [H|H]); [left|right]; eauto.
    - intros [_ H] v Hv. destruct (H v); [easy|eauto].
    - intros (v & Hv & [[]|H]). exists v. eauto.
  Qed.

  Ltac read := cbn [satisfies is_here is_not_here somewhere everywhere relates nth_error] in *;
    rewrite ?reading_named, ?value_negated in *.

  Lemma operands_hold n w : value table R V n w -> ~ satisfies reading [w] (operands_fail n).
  Proof.
    unfold operands_fail. destruct (entry_at table (number n)) as [e|] eqn:E; [|intros _ []].
    apply (truth_unfolds table R V _ _ w) in E.
    destruct n as [k|k], e as [| |a b|m a]; intros Hn H; simpl in E, Hn; fold (value table R V) in E;
      read; try tauto.
    - destruct H as (v & Hv & H). read. apply H. now apply E.
    - apply Hn, E. intros v Hv. specialize (H v). read. apply NNPP. tauto.
  Qed.

  Lemma none_fails formulas : Forall (holds R V root) formulas ->
    forall names, ~ satisfies reading [root] (one_fails formulas names).
  Proof.
    induction 1 as [|f formulas Hf _ IH]; intros [|n names]; simpl; try tauto.
    destruct (is_name table f n) eqn:E; [|intros []].
    apply (is_name_sound table R V _ _ E) in Hf. specialize (IH names). read. tauto.
  Qed.

  Lemma disjunct_is_false d : ~ satisfies reading [] (formula_of d).
  Proof.
    induction d as [n|n|n|n|n|m f|d IH|denial|]; cbn [formula_of].
    - intros (w & Hn & H). read. now apply (operands_hold n w).
    - intros (w & H). read. tauto.
    - intros (w & H). read. tauto.
    - intros (w & Hn & v & <- & H). read. tauto.
    - destruct (existsb _ _) eqn:E; [|intros []]. apply existsb_exists in E as (f & Hf & E).
      intros (w & H). read. apply H, (is_name_sound table R V _ _ E).
      rewrite Forall_forall in has_globals. auto.
    - destruct (existsb _ _) eqn:E; [|intros []]. apply existsb_exists in E as (c & Hc & E).
      intros H. apply (denies_sound R reading eq_refl (fun _ => eq_refl) _ _ _ E H).
      clear E. revert c Hc. now apply Forall_forall, laws_sound.
    - now intros [_ H].
    - intros H. refine (none_fails _ _ _ (H root)). apply Forall_app. auto.
    - intros H. exact (lacks_conclusion (translated_sound _ _ _ (H root))).
  Qed.

  (* In this form, a long list takes no stack. *)
  Definition goal_of (wanted : list disjunct) : list instance :=
    fold_left (fun gamma d => (formula_of d, []) :: gamma) (rev' wanted) [].

  Lemma goal_is_false wanted : Forall (is_false reading (fun _ => root) 2) (goal_of wanted).
  Proof.
    unfold goal_of. induction (rev' wanted) as [|d others IH] using rev_ind; [constructor|].
    rewrite fold_left_app. constructor; [|exact IH]. split; [constructor|apply disjunct_is_false].
  Qed.
End Goal.

Definition proves (s : statement) (p : proof) : bool :=
  derives (goal_of s (table_of (entries p)) (disjuncts p)) (choices p).
