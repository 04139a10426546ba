Require Import Bool Lia Permutation FMapPositive.
Require Coq.Strings.Byte.

(* Unlike &&, this skips its second half where the first is false. *)
Notation "a 'and' b" := (if a then b else false) (at level 60, right associativity).

Definition some {X} (test : X -> bool) :=
  fix go (l : list X) := match l with [] => false | x :: r => if test x then true else go r end.

Lemma some_true X (test : X -> bool) l : some test l = true -> exists x, In x l /\ test x = true.
Proof. apply existsb_exists. Qed.

Fixpoint insert (x : N) (l : list N) :=
  match l with
  | y :: r => match x ?= y with Lt => y :: insert x r | _ => x :: l end
  | [] => [x]
  end.

(* Every way to add a job to descending loads. Those before it wait in reverse. *)
Fixpoint ways (job : N) (before after : list N) : list (list N) :=
  match after with
  | [] => []
  | load :: r => insert (load + job) (rev_append before r) :: ways job (load :: before) r
  end.

Fixpoint below (a b : list N) : bool :=
  match a, b with
  | [], [] => true
  | x :: a, y :: b => match x ?= y with Gt => false | _ => below a b end
  | _, _ => false
  end.

Fixpoint same (a b : list N) : bool :=
  match a, b with
  | [], [] => true
  | x :: a, y :: b => (x =? y) and same a b
  | _, _ => false
  end.

Lemma insert_perm x l : Permutation (insert x l) (x :: l).
Proof.
  induction l as [|y r IH]; simpl; auto.
  destruct (x ?= y); auto. rewrite IH. apply perm_swap.
Qed.

Lemma ways_sound job after : forall before s, In s (ways job before after) ->
  exists load rest,
    Permutation (rev_append before after) (load :: rest) /\ Permutation s (load + job :: rest).
Proof.
  induction after as [|load r IH]; simpl; intros before s H; [tauto|].
  destruct H as [<-|H]; [|exact (IH _ _ H)].
  exists load, (rev_append before r). split; [|apply insert_perm].
  rewrite !rev_append_rev. symmetry. apply Permutation_middle.
Qed.

Lemma ways_complete job load after : forall before rest, In load after ->
  Permutation (rev_append before after) (load :: rest) ->
  exists s, In s (ways job before after) /\ Permutation s (load + job :: rest).
Proof.
  induction after as [|x r IH]; simpl; intros before rest H P; [tauto|].
  destruct H as [->|H].
  - eexists. split; [now left|]. rewrite insert_perm. constructor.
    rewrite rev_append_rev in *. symmetry. eapply Permutation_cons_app_inv. symmetry. exact P.
  - destruct (IH (x :: before) rest H P) as (s & I & Q). eauto.
Qed.

Lemma below_true a : forall b, below a b = true -> Forall2 N.le a b.
Proof.
  induction a as [|x a IH]; intros [|y b]; simpl; try discriminate; auto.
  destruct (x ?= y) eqn:E; try discriminate; constructor; auto; unfold N.le; congruence.
Qed.

Lemma same_true a : forall b, same a b = true -> a = b.
Proof.
  induction a as [|x a IH]; intros [|y b]; simpl; try discriminate; auto.
  destruct (N.eqb_spec x y); [|discriminate]. intros H. f_equal; auto.
Qed.

Lemma add_at job a load b : add job (length a) (a ++ load :: b) = a ++ load + job :: b.
Proof. induction a; simpl; congruence. Qed.

Lemma add_length job s : forall k, length (add job k s) = length s.
Proof. induction s; intros [|k]; simpl; auto. Qed.

Lemma le_chain a b : Forall2 N.le a b -> forall c, Forall2 N.le b c -> Forall2 N.le a c.
Proof. induction 1; intros c H1; inversion H1; subst; constructor; auto; lia. Qed.

Section Machines.
Variable m : nat.
Variable caught : N -> N -> bool.  (* By a capacity and a load. *)

Lemma placed_length jobs s : placed m jobs s -> length s = m.
Proof. induction 1; [apply repeat_length|now rewrite add_length]. Qed.

Lemma loads_length A jobs : length (loads m A jobs) = m.
Proof. induction jobs; simpl; [apply repeat_length|now rewrite add_length]. Qed.

(* The jobs fit machines of these capacities, in whichever order those stand. *)
Definition within jobs capacities := forall c, Permutation capacities c ->
  exists offline, placed m jobs offline /\ Forall2 N.le offline c.

Lemma within_start c : length c = m -> within [] c.
Proof.
  intros L d P. exists (repeat 0 m). split; [constructor|].
  rewrite <- L, (Permutation_length P). clear. induction d; constructor; auto; lia.
Qed.

Lemma within_way job jobs c d : within jobs c -> In d (ways job [] c) -> within (job :: jobs) d.
Proof.
  intros W I e P. apply ways_sound in I as (load & rest & C & D). simpl in C.
  rewrite D in P. symmetry in P. destruct (Permutation_vs_cons_inv P) as (a & b & ->).
  symmetry in P. apply Permutation_cons_app_inv in P.
  destruct (W (a ++ load :: b)) as (s & S & L); [rewrite C; now apply Permutation_cons_app|].
  apply Forall2_app_inv_r in L as (u & v & U & V & ->). inversion V as [|x ? w]; subst.
  exists (add job (length u) (u ++ x :: w)). split.
  - constructor; auto. rewrite <- (placed_length _ _ S), app_length. simpl. lia.
  - rewrite add_at. apply Forall2_app; auto. constructor; auto. lia.
Qed.

Lemma within_more jobs c d : within jobs c -> Forall2 N.le c d -> within jobs d.
Proof.
  intros W L e P.
  assert (F : Forall2 (fun x y => y <= x) d c) by (clear - L; induction L; auto).
  destruct (Permutation_Forall2 P F) as (c' & Q & M). destruct (W c' Q) as (s & S & K).
  exists s. split; auto. apply (le_chain _ _ K). clear - M. induction M; auto.
Qed.

Lemma within_fit jobs capacity : within jobs (repeat capacity m) -> fit m jobs capacity.
Proof.
  intros W. destruct (W _ (Permutation_refl _)) as (s & S & L). exists s. split; auto.
  clear - L. revert s L. induction m; intros s L; inversion L; subst; auto.
Qed.

(* A position: the algorithm's loads, and capacities that the jobs so far must fit.
   A node plays a job there. Each reply is caught under its capacity, or is an earlier node's. *)
Definition position := (list N * list (list N))%type.
Record node := Node { at_ : position; job_ : N; capacity_ : N; earlier_ : list N }.

Definition node_ok (n : node) (next : list position) : bool :=
  let reached := flat_map (ways (job_ n) []) (snd (at_ n)) in
  let covered c := some (fun d => below d c) reached in
  let fits := covered (repeat (capacity_ n) m) in
  forallb (fun p => forallb covered (snd p)) next and
  forallb (fun s => if fits and some (caught (capacity_ n)) s then true
                    else some (fun p => same s (fst p)) next)
          (ways (job_ n) [] (fst (at_ n))).

Definition known := PositiveMap.t position.

Definition earlier (table : known) (number : positive) (steps : list N) : list position :=
  flat_map (fun step => match PositiveMap.find (N.succ_pos (N.pred (N.pos number - step))) table with
                        | Some p => [p] | None => [] end) steps.

Fixpoint nodes_ok (nodes : list node) (number : positive) (table : known) : bool :=
  match nodes with
  | [] => false
  | n :: rest =>
    node_ok n (earlier table number (earlier_ n)) and
    match rest with
    | [] => same (fst (at_ n)) (repeat 0 m) and forallb (fun c => Nat.eqb (length c) m) (snd (at_ n))
    | _ => nodes_ok rest (Pos.succ number) (PositiveMap.add number (at_ n) table)
    end
  end.

Variable A : algorithm.
Hypothesis A_legal : legal m A.

Definition loses := exists jobs load capacity,
  fit m jobs capacity /\ In load (loads m A jobs) /\ caught capacity load = true.

Definition lost (p : position) := forall jobs,
  Permutation (loads m A jobs) (fst p) -> (forall c, In c (snd p) -> within jobs c) -> loses.

Lemma reply_is_a_way job jobs s : Permutation (loads m A jobs) s ->
  exists t, In t (ways job [] s) /\ Permutation t (loads m A (job :: jobs)).
Proof.
  intros P. simpl. pose proof (A_legal (job :: jobs)) as K.
  rewrite <- (loads_length A jobs) in K.
  destruct (nth_split _ 0 K) as (a & b & E & L). clear K. revert E.
  generalize (nth (A (job :: jobs)) (loads m A jobs) 0). intros load E.
  rewrite E in P. rewrite E, <- L, add_at.
  destruct (ways_complete job load s [] (a ++ b)) as (t & I & Q).
  - rewrite <- P. apply in_elt.
  - simpl. rewrite <- P. symmetry. apply Permutation_middle.
  - exists t. split; auto. rewrite Q. apply Permutation_middle.
Qed.

Lemma node_sound n next : Forall lost next -> node_ok n next = true -> lost (at_ n).
Proof.
  unfold node_ok. set (reached := flat_map _ _). intros G H jobs P W.
  apply andb_prop in H as [K R]. rewrite forallb_forall in K, R. rewrite Forall_forall in G.
  assert (C : forall c, some (fun d => below d c) reached = true -> within (job_ n :: jobs) c).
  { intros c H. apply some_true in H as (d & I & L). apply in_flat_map in I as (e & I & J).
    eapply within_more; [eapply within_way; eauto|now apply below_true]. }
  destruct (reply_is_a_way (job_ n) _ _ P) as (t & I & Q). specialize (R t I).
  destruct (some _ reached and some _ t) eqn:E.
  - apply andb_prop in E as [F E]. apply some_true in E as (load & J & E).
    exists (job_ n :: jobs), load, (capacity_ n). split; [apply within_fit; auto|].
    split; auto. now rewrite <- Q.
  - apply some_true in R as (p & J & S). apply same_true in S. subst t.
    apply (G p J (job_ n :: jobs)); [now symmetry|].
    specialize (K p J). rewrite forallb_forall in K. auto.
Qed.

Lemma nodes_sound nodes : forall number table,
  (forall k p, PositiveMap.find k table = Some p -> lost p) ->
  nodes_ok nodes number table = true -> loses.
Proof.
  induction nodes as [|n rest IH]; [discriminate|]. intros number table G H.
  cbn [nodes_ok] in H. apply andb_prop in H as [H R]. apply node_sound in H.
  - destruct rest.
    + apply andb_prop in R as [S L]. apply same_true in S. rewrite forallb_forall in L.
      apply (H []); [now rewrite S|]. intros c I. apply within_start, PeanoNat.Nat.eqb_eq; auto.
    + apply IH in R; auto. intros k p. rewrite PositiveMapAdditionalFacts.gsspec.
      destruct (PositiveMap.E.eq_dec k number) as [E|E]; [intros [= <-]; exact H|apply G].
  - apply Forall_forall. intros p I. apply in_flat_map in I as (step & _ & I).
    destruct (PositiveMap.find _ table) eqn:E; [destruct I as [<-|[]]; eauto|destruct I].
Qed.
End Machines.

Definition check m caught nodes := nodes_ok m caught nodes 1%positive (PositiveMap.empty _).

Lemma check_sound m caught nodes A : check m caught nodes = true -> legal m A -> loses m caught A.
Proof.
  intros H L. eapply nodes_sound; eauto. intros k p. now rewrite PositiveMap.gempty.
Qed.

Theorem stretched_sound m top capacity nodes :
  check m (fun c load => (top <=? load) and (c =? capacity)) nodes = true -> stretched m top capacity.
Proof.
  intros H A L. destruct (check_sound _ _ _ A H L) as (jobs & load & c & F & I & E).
  apply andb_prop in E as [T C]. apply N.leb_le in T. apply N.eqb_eq in C. subst. eauto.
Qed.

Theorem forced_sound m p q nodes :
  check m (fun c load => (0 <? c) and (p * c <=? q * load)) nodes = true -> forced m p q.
Proof.
  intros H A L. destruct (check_sound _ _ _ A H L) as (jobs & load & c & F & I & E).
  apply andb_prop in E as [C T]. apply N.leb_le in T. apply N.ltb_lt in C. eauto 8.
Qed.

(* Reading the data needs no proof, as whatever comes of it is checked. Coq reads text far faster
   than lists. A number is digits from "c" on, in base 28, and then one from "#" on, in base 64. *)
Inductive text := Stop | Eight (a b c d e f g h : Byte.byte) (rest : text).

Fixpoint pack (l : list Byte.byte) : text :=
  match l with a :: b :: c :: d :: e :: f :: g :: h :: r => Eight a b c d e f g h (pack r) | _ => Stop end.

Fixpoint unpack (t : text) : list Byte.byte :=
  match t with Eight a b c d e f g h r => a :: b :: c :: d :: e :: f :: g :: h :: unpack r | Stop => [] end.

Declare Scope text_scope.
Delimit Scope text_scope with text.
String Notation text pack unpack : text_scope.

Fixpoint numbers (high : N) (l : list Byte.byte) : list N :=
  match l with
  | [] => []
  | b :: r => let c := Byte.to_N b in
              if c <? 99 then 64 * high + (c - 35) :: numbers 0 r else numbers (28 * high + (c - 99)) r
  end.

Fixpoint rows (m count : nat) (l : list N) : list (list N) * list N :=
  match count with
  | O => ([], l)
  | S k => let (others, rest) := rows m k (skipn m l) in (firstn m l :: others, rest)
  end.

(* A node is its job, its capacity, two counts, the steps back to so many earlier nodes, the loads,
   and so many lists of capacities. A text begins with the number of its nodes. *)
Fixpoint read (m count : nat) (l : list N) : list node :=
  match count, l with
  | S k, job :: capacity :: steps :: needs :: r =>
    match rows m (S (N.to_nat needs)) (skipn (N.to_nat steps) r) with
    | (s :: cs, rest) => Node (s, cs) job capacity (firstn (N.to_nat steps) r) :: read m k rest
    | _ => []
    end
  | _, _ => []
  end.

Definition nodes_in (m : nat) (texts : list (list text)) : list node :=
  flat_map (flat_map (fun t => match numbers 0 (unpack t) with
                               | count :: r => read m (N.to_nat count) r | [] => [] end)) texts.
