(* Finite maps and sets with numbers as keys. The standard library's take longer to load than an
   exported file takes to check. *)

Set Warnings "-deprecated-from-Coq". (* Rocq 9 prefers [Stdlib], which Coq 8 lacks. *)
From Coq Require Import BinPos List.
Local Open Scope positive_scope.

Inductive trie (A : Type) := Leaf | Node (even : trie A) (here : option A) (odd : trie A).
Arguments Leaf {A}.
Arguments Node {A}.

Fixpoint get {A} (key : positive) (t : trie A) : option A :=
  match t, key with
  | Leaf, _ => None
  | Node even _ _, rest~0 => get rest even
  | Node _ here _, 1 => here
  | Node _ _ odd, rest~1 => get rest odd
  end.

Fixpoint put {A} (key : positive) (value : A) (t : trie A) : trie A :=
  match t, key with
  | Leaf, rest~0 => Node (put rest value Leaf) None Leaf
  | Leaf, 1 => Node Leaf (Some value) Leaf
  | Leaf, rest~1 => Node Leaf None (put rest value Leaf)
  | Node even here odd, rest~0 => Node (put rest value even) here odd
  | Node even _ odd, 1 => Node even (Some value) odd
  | Node even here odd, rest~1 => Node even here (put rest value odd)
  end.

Lemma get_leaf A key : get key (@Leaf A) = None.
Proof. now destruct key. Qed.

Lemma get_put A (value : A) key : forall other t,
  get other (put key value t) = if other =? key then Some value else get other t.
Proof.
  induction key as [key IH|key IH|]; intros [other|other|] [|even here odd]; simpl;
    now rewrite ?IH, ?get_leaf.
Qed.

Definition numbers := trie unit.

Definition contains (key : positive) (set : numbers) : bool :=
  if get key set then true else false.

Lemma contains_put key other set :
  contains other (put key tt set) = true <-> other = key \/ contains other set = true.
Proof.
  unfold contains. rewrite get_put. destruct (Pos.eqb_spec other key); tauto.
Qed.

(* The numbers that [pick] gives for the items. *)
Definition collect {A} (pick : A -> option positive) (items : list A) : numbers :=
  fold_left (fun set item => match pick item with Some key => put key tt set | None => set end)
    items Leaf.

Lemma contains_collect A (pick : A -> option positive) key items :
  contains key (collect pick items) = true <-> Exists (fun item => pick item = Some key) items.
Proof.
  induction items as [|item items IH] using rev_ind; unfold collect in *.
  - rewrite Exists_nil. now destruct key.
  - rewrite fold_left_app, Exists_app, Exists_cons, Exists_nil, <- IH. simpl.
    destruct (pick item); rewrite ?contains_put; split; intros H; decompose [or] H;
      subst; auto; try easy; left; congruence.
Qed.

(* Sets of a predicate with two arguments. *)
Definition triple := (positive * positive * positive)%type.
Definition triples := trie (trie numbers).

Definition inside {A} (key : positive) (t : trie (trie A)) : trie A :=
  match get key t with Some inner => inner | None => Leaf end.

Definition has (fact : triple) (set : triples) : bool :=
  let '(p, x, y) := fact in contains p (inside y (inside x set)).

Definition with_triple (set : triples) (fact : triple) : triples :=
  let '(p, x, y) := fact in
  let of_x := inside x set in
  put x (put y (put p tt (inside y of_x)) of_x) set.

Lemma has_leaf fact : has fact Leaf = false.
Proof. destruct fact as [[p x] y]. unfold has, inside, contains. now rewrite !get_leaf. Qed.

Lemma inside_put A (inner : trie A) key other t :
  inside other (put key inner t) = if other =? key then inner else inside other t.
Proof. unfold inside. rewrite get_put. now destruct (other =? key). Qed.

Lemma has_with_triple set fact other :
  has other (with_triple set fact) = true <-> other = fact \/ has other set = true.
Proof.
  destruct fact as [[p x] y], other as [[q u] v]. simpl. rewrite inside_put.
  destruct (Pos.eqb_spec u x); [rewrite inside_put; destruct (Pos.eqb_spec v y)|];
    subst; rewrite ?contains_put; split; auto; intros [H|H]; auto; left + exfalso; congruence.
Qed.
