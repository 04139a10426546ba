(* Theorem 5.2 of "Online Contract Design" says that no randomized online algorithm for
   additive rewards has a competitive ratio above 1/2. This file proves that one has 4/7.

   A referee reads Part 1 and the last theorem. Coq checks the rest, which a language model
   wrote. Compile the file with coqc: it must print "Closed under the global context". *)

Require Import Bool Arith List Lia QArith Qminmax Lqa.
Import ListNotations.
Open Scope Q_scope.

(** * Part 1. The specification *)

(* Numbers are rational, and p # q is p/q. An agent's share is its cost over its reward.
   Shares of 1 or more are allowed. *)
Record agent := Agent { share : Q; reward : Q }.

(* The agents so far, the newest first. An agent's number is the length of the history that
   its arrival makes, so the first to arrive has number 1. *)
Definition history := list agent.
Definition valid (h : history) : Prop := Forall (fun a => 0 <= share a /\ 0 <= reward a) h.

(* A team says of each number whether that agent is a member. *)
Definition team := nat -> bool.

Fixpoint total (w : agent -> Q) (h : history) (T : team) : Q :=
  match h with
  | [] => 0
  | a :: past => total w past T + (if T (length h) then w a else 0)
  end.

(* The principal's utility g(T). It is negative if the shares pass 1 and there is a reward. *)
Definition utility (h : history) (T : team) : Q := (1 - total share h T) * total reward h T.

(* A deterministic algorithm sees the history, and neither the future nor the input's length.
   It starts with nobody. It may dismiss anyone, and hire the newcomer only: so whoever is
   passed over or dismissed is gone for good. *)
Definition algorithm := history -> team.
Definition online (A : algorithm) : Prop :=
  (forall i, A [] i = false) /\
  (forall a h i, valid (a :: h) -> A (a :: h) i = true -> A h i = true \/ i = length (a :: h)).

(* A randomized algorithm draws one of finitely many, before the first arrival. *)
Definition lottery := list (Q * algorithm).
Fixpoint mean (R : lottery) (value : algorithm -> Q) : Q :=
  match R with
  | [] => 0
  | (p, A) :: rest => p * value A + mean rest value
  end.
Definition randomized (R : lottery) : Prop :=
  Forall (fun '(p, A) => 0 <= p /\ online A) R /\ mean R (fun _ => 1) == 1.
Definition expected (R : lottery) (h : history) : Q := mean R (fun A => utility h (A h)).

(* On every input, and so on every prefix of one, R expects c times what any team yields,
   the best team included. The input does not depend on the draw. *)
Definition competitive (R : lottery) (c : Q) : Prop :=
  forall h T, valid h -> c * utility h T <= expected R h.

Definition half_is_beaten : Prop :=
  exists R c, randomized R /\ 1 # 2 < c /\ competitive R c.

(** * Part 2. The algorithm *)

Definition below (x y : Q) : bool := negb (Qle_bool y x).
Definition nobody : team := fun _ => false.

(* Agent number i. Whoever has not arrived has no share and no reward. *)
Fixpoint get (h : history) (i : nat) : agent :=
  match h with
  | [] => Agent 0 0
  | a :: past => if i =? length h then a else get past i
  end.

(* MAX holds the first agent who yields the most alone, if that is positive. It has V. *)
Definition alone (a : agent) : Q := (1 - share a) * reward a.
Fixpoint V (h : history) : Q :=
  match h with
  | [] => 0
  | a :: past => if below (V past) (alone a) then alone a else V past
  end.
Fixpoint MAX (h : history) : team :=
  match h with
  | [] => nobody
  | a :: past => if below (V past) (alone a) then (fun i => i =? length h) else MAX past
  end.

(* PREFIX m is offered the light agents after the first m arrivals. It ranks them by price,
   the earlier first in a tie, and holds each who raises the utility of all those ahead. *)
Definition light (a : agent) : bool := below 0 (reward a) && negb (below (1 # 2) (share a)).
Definition offered (m : nat) (h : history) : team := fun i => (m <? i) && light (get h i).
Definition price (a : agent) : Q := share a / reward a.
Definition before (h : history) (j i : nat) : bool :=
  if j <? i then negb (below (price (get h i)) (price (get h j)))
  else below (price (get h j)) (price (get h i)).
Definition ahead (m : nat) (h : history) (i : nat) : team :=
  fun j => offered m h j && before h j i.
Definition load (m : nat) (h : history) (i : nat) : Q :=
  price (get h i) * total reward h (ahead m h i) + total share h (ahead m h i) + share (get h i).
Definition PREFIX (m : nat) (h : history) : team :=
  fun i => offered m h i && below (load m h i) 1.

(* The best utility of a team that joins members with a total share s and reward f. *)
Fixpoint best (h : history) (s f : Q) : Q :=
  match h with
  | [] => (1 - s) * f
  | a :: past => Qmax (best past s f) (best past (s + share a) (f + reward a))
  end.
Definition OPT (h : history) : Q := best h 0 0.

(* SWITCH plays MAX whenever OPT <= 2V, and else PREFIX on those who came since that held. *)
Definition calm (h : history) : bool := negb (below (2 * V h) (OPT h)).
Fixpoint missed (h : history) : nat :=
  match h with
  | [] => O
  | _ :: past => if calm h then length h else missed past
  end.
Definition SWITCH (h : history) : team := if calm h then MAX h else PREFIX (missed h) h.

Definition mixture : lottery := [(3 # 7, PREFIX 0); (1 # 7, SWITCH); (3 # 7, MAX)].

(** * Part 3. The proof *)

Lemma below_spec x y : BoolSpec (x < y) (y <= x) (below x y).
Proof.
  unfold below. destruct (Qle_bool y x) eqn:E; constructor.
  - now apply Qle_bool_iff.
  - apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

(* Split on every comparison in the goal. *)
Ltac tests :=
  repeat match goal with
  | |- context [below ?x ?y] => destruct (below_spec x y)
  | |- context [Nat.ltb ?x ?y] => destruct (Nat.ltb_spec x y)
  | |- context [Nat.eqb ?x ?y] => destruct (Nat.eqb_spec x y)
  end; cbn [negb andb].
Ltac easily := intros; try discriminate; try reflexivity; try lia; try lra; try (exfalso; lra).

(** ** Sums over teams *)

Definition arrived (h : history) (i : nat) : Prop := (1 <= i <= length h)%nat.
Definition within (T U : team) : Prop := forall i, T i = true -> U i = true.
Definition nonnegative (w : agent -> Q) (h : history) : Prop := forall i, 0 <= w (get h i).

Lemma get_old a h i : i <> length (a :: h) -> get (a :: h) i = get h i.
Proof. cbn [get]. tests; easily. Qed.

Lemma get_valid h : valid h -> nonnegative share h /\ nonnegative reward h.
Proof.
  induction 1 as [|a h [? ?] _ [? ?]]; split; intro i; cbn [get share reward]; tests; auto; lra.
Qed.

Lemma light_arrived h i : light (get h i) = true -> arrived h i.
Proof.
  unfold arrived. induction h as [|a h IH]; [discriminate|].
  cbn [get length]. tests; intro L; [|apply IH in L]; lia.
Qed.

(* The same sum over a fixed table of values, which suits induction. *)
Fixpoint sum (n : nat) (v : nat -> Q) (T : team) : Q :=
  match n with
  | O => 0
  | S k => sum k v T + (if T n then v n else 0)
  end.

Lemma total_sum_of w h v T :
  (forall i, arrived h i -> v i = w (get h i)) -> total w h T = sum (length h) v T.
Proof.
  unfold arrived. induction h as [|a h IH]; intro E; [reflexivity|].
  cbn [total sum length] in *. rewrite IH, E.
  - cbn [get length]. now rewrite Nat.eqb_refl.
  - lia.
  - intros i ?. rewrite E, get_old; cbn [length]; easily.
Qed.

Lemma total_sum w h T : total w h T = sum (length h) (fun i => w (get h i)) T.
Proof. now apply total_sum_of. Qed.

Lemma total_ext w h T U : (forall i, arrived h i -> T i = U i) -> total w h T = total w h U.
Proof.
  unfold arrived. induction h as [|a h IH]; intro E; [reflexivity|].
  cbn [total length] in *. rewrite IH, E; intros; try apply E; easily.
Qed.

Lemma total_nobody w h : total w h nobody == 0.
Proof. induction h; cbn [total nobody]; lra. Qed.

Lemma total_split (U : team) w h T :
  total w h T == total w h (fun i => T i && U i) + total w h (fun i => T i && negb (U i)).
Proof.
  induction h as [|a h IH]; cbn [total]; [lra|].
  destruct (T (length (a :: h))), (U (length (a :: h))); cbn [andb negb]; lra.
Qed.

Lemma sum_mono n v (T U : team) : (forall i, 0 <= v i) ->
  (forall i, (i <= n)%nat -> T i = true -> U i = true) -> sum n v T <= sum n v U.
Proof.
  intro N. induction n as [|n IH]; intro W; cbn [sum]; [lra|].
  assert (sum n v T <= sum n v U) by auto. specialize (N (S n)).
  destruct (T (S n)) eqn:E; [rewrite W by auto | destruct (U (S n))]; lra.
Qed.

Lemma total_mono w h T U : nonnegative w h -> within T U -> total w h T <= total w h U.
Proof. intros N W. rewrite !total_sum. apply sum_mono; auto. Qed.

Lemma total_nonnegative w h T : nonnegative w h -> 0 <= total w h T.
Proof. intro N. rewrite <- (total_nobody w h). now apply total_mono. Qed.

Lemma total_mono_but w h (T U : team) i : nonnegative w h -> arrived h i ->
  (forall j, j <> i -> T j = true -> U j = true) ->
  total w h T - (if T i then w (get h i) else 0) <= total w h U - (if U i then w (get h i) else 0).
Proof.
  unfold arrived. intros N A W. rewrite !total_sum. set (v := fun i => w (get h i)).
  change (w (get h i)) with (v i). change (forall j, 0 <= v j) in N. clearbody v.
  induction (length h) as [|n IH]; [lia|]. cbn [sum]. destruct (Nat.eq_dec (S n) i) as [<-|D].
  - assert (sum n v T <= sum n v U); [|lra]. apply sum_mono; auto. intros j ?. apply W. lia.
  - specialize (IH ltac:(lia)). specialize (N (S n)).
    destruct (T (S n)) eqn:E; [rewrite (W (S n)) by auto | destruct (U (S n))]; lra.
Qed.

(* U has the agents of price below p/q, and T adds only dearer ones. *)
Lemma exchange h (T U : team) p q :
  (forall i, U i = true -> q * share (get h i) <= p * reward (get h i)) ->
  (forall i, T i = true -> U i = false -> p * reward (get h i) <= q * share (get h i)) ->
  p * (total reward h T - total reward h U) <= q * (total share h T - total share h U).
Proof.
  intros In Out. rewrite !total_sum. induction (length h) as [|n IH]; cbn [sum]; [lra|].
  specialize (In (S n)). specialize (Out (S n)).
  destruct (T (S n)), (U (S n)); try specialize (In eq_refl);
    try specialize (Out eq_refl eq_refl); lra.
Qed.

Lemma utility_old a h T : T (length (a :: h)) = false -> utility (a :: h) T == utility h T.
Proof. intro E. unfold utility. cbn [total]. rewrite E. ring. Qed.

Lemma utility_split (U : team) h T : valid h ->
  utility h T <= utility h (fun i => T i && U i) + utility h (fun i => T i && negb (U i)).
Proof.
  intros [Ns Nr]%get_valid. unfold utility.
  rewrite (total_split U share h T), (total_split U reward h T).
  set (T1 := fun i => T i && U i). set (T2 := fun i => T i && negb (U i)).
  pose proof (total_nonnegative _ _ T1 Ns). pose proof (total_nonnegative _ _ T1 Nr).
  pose proof (total_nonnegative _ _ T2 Ns). pose proof (total_nonnegative _ _ T2 Nr). nra.
Qed.

(** ** OPT is the utility of the best team *)

Lemma best_above h T : forall s f,
  (1 - (s + total share h T)) * (f + total reward h T) <= best h s f.
Proof.
  induction h as [|a h IH]; intros s f; cbn [total best]; [lra|].
  apply Q.max_le_iff. destruct (T (length (a :: h))).
  - right. specialize (IH (s + share a) (f + reward a)). lra.
  - left. specialize (IH s f). lra.
Qed.

Lemma best_attained h : forall s f,
  exists T, best h s f == (1 - (s + total share h T)) * (f + total reward h T).
Proof.
  induction h as [|a h IH]; intros s f; [exists nobody; cbn [total best]; ring|].
  assert (Old : forall w (T : team) b,
    total w h (fun i => if i =? length (a :: h) then b else T i) = total w h T).
  { intros. apply total_ext. unfold arrived. cbn [length]. intro. tests; easily. }
  cbn [best].
  destruct (Q.max_dec (best h s f) (best h (s + share a) (f + reward a))) as [E|E].
  - destruct (IH s f) as [T ET]. exists (fun i => if i =? length (a :: h) then false else T i).
    cbn [total]. rewrite !Old, Nat.eqb_refl. lra.
  - destruct (IH (s + share a) (f + reward a)) as [T ET].
    exists (fun i => if i =? length (a :: h) then true else T i).
    cbn [total]. rewrite !Old, Nat.eqb_refl. lra.
Qed.

Lemma OPT_above h T : utility h T <= OPT h.
Proof. pose proof (best_above h T 0 0). unfold utility, OPT. lra. Qed.

Lemma OPT_attained h : exists T, OPT h == utility h T.
Proof. destruct (best_attained h 0 0) as [T E]. exists T. unfold utility, OPT. lra. Qed.

(** ** MAX *)

Lemma V_step a h : V h <= V (a :: h) /\ alone a <= V (a :: h).
Proof. cbn [V]. tests; lra. Qed.

Lemma V_nonnegative h : 0 <= V h.
Proof. induction h as [|a h IH]; [cbn [V] | pose proof (V_step a h)]; lra. Qed.

Lemma V_above h i : alone (get h i) <= V h.
Proof.
  induction h as [|a h IH]; cbn [get]; [unfold alone; cbn [V share reward]; lra|].
  pose proof (V_step a h). tests; lra.
Qed.

Lemma MAX_arrived h i : (length h < i)%nat -> MAX h i = false.
Proof. induction h as [|a h IH]; cbn [MAX length]; tests; intros; try apply IH; tests; easily. Qed.

Lemma MAX_utility h : utility h (MAX h) == V h.
Proof.
  induction h as [|a h IH]; [reflexivity|]. cbn [MAX V]. tests.
  - unfold utility, alone. cbn [total]. rewrite Nat.eqb_refl.
    rewrite !(total_ext _ h (fun i => i =? length (a :: h)) nobody), !total_nobody;
      try ring; unfold arrived; cbn [length]; intro; tests; easily.
  - rewrite utility_old; [exact IH|]. apply MAX_arrived. cbn [length]. lia.
Qed.

Lemma MAX_online : online MAX.
Proof.
  split; [reflexivity|]. intros a h i _. cbn [MAX]. tests; auto; easily.
Qed.

(** ** PREFIX *)

Lemma offered_facts m h i : valid h -> offered m h i = true ->
  arrived h i /\ 0 < reward (get h i) /\ 0 <= share (get h i) <= 1 # 2 /\
  0 <= price (get h i) /\ price (get h i) * reward (get h i) == share (get h i).
Proof.
  intros [Ns _]%get_valid [_ L]%andb_true_iff. split; [now apply light_arrived|].
  specialize (Ns i). revert L. unfold light. tests; try discriminate. intros _.
  assert (price (get h i) * reward (get h i) == share (get h i)) by (unfold price; field; lra).
  repeat split; auto. nra.
Qed.

Lemma before_irreflexive h i : before h i i = false.
Proof. unfold before. tests; easily. Qed.

Lemma before_total h i j : i <> j -> before h i j = false -> before h j i = true.
Proof. unfold before. tests; easily. Qed.

Lemma before_transitive h i j k : before h i j = true -> before h j k = true -> before h i k = true.
Proof. unfold before. tests; easily. Qed.

Lemma before_price h i j : before h j i = false -> price (get h i) <= price (get h j).
Proof. unfold before. tests; easily. Qed.

Lemma before_asymmetric h i j : before h i j = true -> before h j i = false.
Proof. unfold before. tests; easily. Qed.

(* A finite team is empty, or has a member that no other precedes. *)
Lemma extreme (r : nat -> nat -> bool) n (T : team) :
  (forall i, r i i = false) -> (forall i j k, r i j = true -> r j k = true -> r i k = true) ->
  (forall i, T i = true -> (i <= n)%nat) ->
  within T nobody \/ exists i, T i = true /\ forall j, T j = true -> r j i = false.
Proof.
  intros Irr Trans Bound.
  assert (Upto : forall k, (forall j, (j < k)%nat -> T j = false) \/
    exists i, T i = true /\ forall j, (j < k)%nat -> T j = true -> r j i = false).
  { induction k as [|k [Empty|(i & Ti & First)]]; [left; lia| |].
    - destruct (T k) eqn:Tk; [right; exists k; split; auto | left]; intros j ?;
        (destruct (Nat.eq_dec j k) as [->|?]; [auto|]); rewrite Empty by lia; easily.
    - right. destruct (T k && r k i) eqn:E.
      + apply andb_true_iff in E as [Tk Rk]. exists k. split; auto. intros j ? Tj.
        destruct (Nat.eq_dec j k) as [->|?]; auto. destruct (r j k) eqn:Rj; auto.
        rewrite <- (First j ltac:(lia) Tj). symmetry. eauto.
      + exists i. split; auto. intros j ? Tj.
        destruct (Nat.eq_dec j k) as [->|?]; [now rewrite Tj in E | apply First; auto; lia]. }
  destruct (Upto (S n)) as [Empty|(i & Ti & First)]; [left | right; exists i; split; auto];
    intros j Tj; specialize (Bound j Tj).
  - rewrite Empty in Tj; easily.
  - apply First; auto. lia.
Qed.

(* What PREFIX's utility P promises against a team of utility g. *)
Definition near (P v g : Q) : Prop := g <= P + (1 # 4) * v /\ 3 * g <= 4 * P.

(* PREFIX has share a and reward B, and a rival has x and Y. The utility of fractional teams
   peaks inside an agent of price k and share s, at most s/2 from a. The loss is <= s^2/(4k). *)
Lemma peak_inside a B x Y k s v :
  0 <= a -> 0 <= Y -> 0 <= k -> 0 <= s <= 1 # 2 -> a <= k * B -> (1 - s) * s <= k * v ->
  - s <= 1 - a - k * B <= s -> k * (Y - B) <= x - a -> near ((1 - a) * B) v ((1 - x) * Y).
Proof.
  intros Ha HY Hk Hs Hab Hv Hd Line. set (d := 1 - a - k * B) in *.
  assert (Ed : k * B == 1 - a - d) by (unfold d; ring). clearbody d.
  assert (K : 0 < k).
  { destruct (Qlt_le_dec 0 k); auto. assert (Z : k == 0) by lra. rewrite Z in *. lra. }
  assert (D : d * d <= s * s) by nra.
  assert (Sq : s * s <= 1 # 4 /\ s * s <= k * v) by (split; nra).
  assert (Floor : 3 # 16 <= (1 - a) * (k * B)).
  { assert (1 <= 2 - 2 * a - d) by lra. rewrite Ed.
    assert (1 <= (2 - 2 * a - d) * (2 - 2 * a - d)) by nra. lra. }
  assert (Loss : (1 - x) * (k * Y) <= (1 - a) * (k * B) + (1 # 4) * (s * s)).
  { destruct (Qlt_le_dec 1 x).
    - assert (0 <= k * Y) by nra. assert (0 <= s * s) by nra.
      assert ((1 - x) * (k * Y) <= 0) by nra. lra.
    - assert (0 <= (1 - x) * (x - a - k * (Y - B))) by (apply Qmult_le_0_compat; lra).
      assert (0 <= (2 * (x - a) - d) * (2 * (x - a) - d))
        by (generalize (2 * (x - a) - d); intro; nra).
      assert ((x - a) * (k * B) == (x - a) * (1 - a - d)) by now rewrite Ed. lra. }
  split; apply (Qmult_le_l _ _ k K); lra.
Qed.

(* A peak between two agents loses nothing. *)
Lemma peak_between a B x Y v : a < 1 -> 0 <= B -> 0 <= Y -> 0 <= v ->
  (1 - a) * (Y - B) <= B * (x - a) -> near ((1 - a) * B) v ((1 - x) * Y).
Proof.
  intros Ha HB HY Hv Line. assert (0 <= (1 - a) * B) by nra.
  assert ((1 - x) * Y <= (1 - a) * B); [|split; lra].
  destruct (Qlt_le_dec 1 x); [nra|]. apply (Qmult_le_l _ _ (1 - a)); [lra|].
  assert (0 <= (1 - x) * (B * (x - a) - (1 - a) * (Y - B))) by (apply Qmult_le_0_compat; lra).
  assert (0 <= B * ((x - a) * (x - a)))
    by (apply Qmult_le_0_compat; [|generalize (x - a); intro]; nra).
  lra.
Qed.

Section Prefix.
Variables (m : nat) (h : history).
Hypothesis Valid : valid h.
Let Ns := proj1 (get_valid h Valid).
Let Nr := proj2 (get_valid h Valid).
Local Notation held := (PREFIX m h).
Local Notation a := (total share h held).
Local Notation B := (total reward h held).
Local Notation k i := (price (get h i)).
Local Notation s i := (share (get h i)).

Lemma held_iff i : held i = true <-> offered m h i = true /\ load m h i < 1.
Proof. unfold PREFIX. rewrite andb_true_iff. tests; intuition easily. Qed.

Lemma not_ahead i : ahead m h i i = false.
Proof. unfold ahead. now rewrite before_irreflexive, andb_false_r. Qed.

(* PREFIX holds a prefix of its ranking. *)
Lemma held_closed i j : held i = true -> ahead m h i j = true -> held j = true.
Proof.
  intros [Oi Li]%held_iff Aj. destruct (proj1 (andb_true_iff _ _) Aj) as [Oj Bj].
  apply held_iff. split; auto.
  destruct (offered_facts m h j Valid Oj) as (In & _ & _ & Kj & _).
  assert (W : within (ahead m h j) (ahead m h i)).
  { intros l [Ol Bl]%andb_true_iff. apply andb_true_iff. eauto using before_transitive. }
  pose proof (total_mono_but share h _ _ j Ns In (fun l _ => W l)) as Shares.
  rewrite not_ahead, Aj in Shares.
  pose proof (total_mono reward h _ _ Nr W). pose proof (Ns i).
  pose proof (total_nonnegative reward h (ahead m h j) Nr).
  pose proof (before_price h j i (before_asymmetric h j i Bj)). unfold load in *. nra.
Qed.

Lemma held_cheaper i j : held i = true -> offered m h j = true -> held j = false -> k i <= k j.
Proof.
  intros Hi Oj Hj. apply before_price. destruct (before h j i) eqn:E; auto.
  rewrite (held_closed i j) in Hj; auto. unfold ahead. now rewrite Oj.
Qed.

Variable T : team.
Hypothesis Offered : within T (offered m h).
Local Notation goal := (near (utility h held) (V h) (utility h T)).

Lemma pivot p : offered m h p = true ->
  (forall i, held i = true -> k i <= k p) ->
  (forall j, offered m h j = true -> held j = false -> k p <= k j) ->
  - s p <= 1 - a - k p * B <= s p -> goal.
Proof.
  intros Op In Out D. destruct (offered_facts m h p Valid Op) as (_ & _ & Sp & Kp & Ep).
  assert (Line : forall U, within U (offered m h) ->
    k p * (total reward h U - B) <= 1 * (total share h U - a)).
  { intros U W. apply exchange.
    - intros i Hi. specialize (In i Hi). apply held_iff in Hi as [Oi _].
      destruct (offered_facts m h i Valid Oi) as (_ & ? & _ & _ & ?). nra.
    - intros j Oj%W Hj. specialize (Out j Oj Hj).
      destruct (offered_facts m h j Valid Oj) as (_ & ? & _ & _ & ?). nra. }
  apply (peak_inside _ _ _ _ (k p) (s p)); auto using total_nonnegative.
  - specialize (Line nobody ltac:(discriminate)). rewrite !total_nobody in Line. lra.
  - pose proof (V_above h p) as Alone. unfold alone in Alone.
    assert (0 <= k p * (V h - (1 - s p) * reward (get h p))) by (apply Qmult_le_0_compat; lra).
    assert ((1 - s p) * (k p * reward (get h p)) == (1 - s p) * s p) by now rewrite Ep. lra.
  - specialize (Line T Offered). lra.
Qed.

(* The peak is inside the last agent held, or is not before the end of the team. *)
Lemma last_held : goal \/ (a < 1 /\ forall i, held i = true -> k i * B <= 1 - a).
Proof.
  pose proof (total_nonnegative reward h held Nr) as HB.
  destruct (extreme (fun i j => before h j i) (length h) held) as [Empty|(p & Hp & Last)].
  - apply before_irreflexive.
  - eauto using before_transitive.
  - intros i [Oi _]%held_iff. now apply (offered_facts m h i).
  - right. split; [|intros i Hi%Empty; discriminate].
    pose proof (total_mono share h _ _ Ns Empty). pose proof (total_nobody share h). lra.
  - destruct (proj1 (held_iff p) Hp) as [Op Lp]. unfold load in Lp.
    destruct (offered_facts m h p Valid Op) as (In & _ & Sp & Kp & Ep).
    assert (W : forall j, j <> p -> held j = true -> ahead m h p j = true).
    { intros j ? Hj. apply andb_true_iff. split; [now apply held_iff | auto using before_total]. }
    pose proof (total_mono_but share h _ _ p Ns In W) as Shares.
    pose proof (total_mono_but reward h _ _ p Nr In W) as Rewards.
    rewrite Hp, not_ahead in Shares, Rewards.
    destruct (Qlt_le_dec (1 - a) (k p * B)); [left | right; split].
    + apply (pivot p); auto using before_price, held_cheaper. split; [nra | lra].
    + pose proof (total_nonnegative reward h (ahead m h p) Nr). nra.
    + intros i Hi. pose proof (before_price h i p (Last i Hi)). nra.
Qed.

(* The peak is inside the first agent left out, or is not after the end of the team. *)
Lemma first_left :
  goal \/ forall j, offered m h j = true -> held j = false -> 1 - a <= k j * B.
Proof.
  pose proof (total_nonnegative reward h held Nr) as HB.
  set (out := fun j => offered m h j && negb (held j)).
  assert (Out : forall j, out j = true <-> offered m h j = true /\ held j = false).
  { intro j. unfold out. now rewrite andb_true_iff, negb_true_iff. }
  destruct (extreme (before h) (length h) out) as [Empty|(p & [Op Hp]%Out & First)].
  - apply before_irreflexive.
  - apply before_transitive.
  - intros i [Oi _]%Out. now apply (offered_facts m h i).
  - right. intros j Oj Hj. discriminate (Empty j (proj2 (Out j) (conj Oj Hj))).
  - destruct (offered_facts m h p Valid Op) as (_ & _ & Sp & Kp & _).
    assert (Dearer : forall j, offered m h j = true -> held j = false -> k p <= k j).
    { intros j ? ?. now apply before_price, First, Out. }
    destruct (Qlt_le_dec (k p * B) (1 - a)); [left | right].
    + assert (W : within (ahead m h p) held).
      { intros j [Oj Bj]%andb_true_iff. destruct (held j) eqn:Hj; auto.
        rewrite First in Bj; auto. now apply Out. }
      assert (Lp : 1 <= load m h p).
      { apply Qnot_lt_le. intro L. rewrite (proj2 (held_iff p)) in Hp; easy. }
      pose proof (total_mono share h _ _ Ns W). pose proof (total_mono reward h _ _ Nr W).
      apply (pivot p); auto using held_cheaper. unfold load in Lp. split; [lra | nra].
    + intros j Oj Hj. specialize (Dearer j Oj Hj). nra.
Qed.

Lemma PREFIX_near : goal.
Proof.
  destruct last_held as [?|[Room In]]; auto. destruct first_left as [?|Out]; auto.
  apply peak_between; auto using total_nonnegative, V_nonnegative. apply exchange.
  - intros i Hi. specialize (In i Hi). apply held_iff in Hi as [Oi _].
    destruct (offered_facts m h i Valid Oi) as (_ & ? & _ & _ & <-). nra.
  - intros j Oj%Offered Hj. specialize (Out j Oj Hj).
    destruct (offered_facts m h j Valid Oj) as (_ & ? & _ & _ & <-). nra.
Qed.
End Prefix.

(* A newcomer only adds to an agent's load, so PREFIX never wants anyone back. *)
Lemma PREFIX_online m : online (PREFIX m).
Proof.
  split; [intro; unfold PREFIX, offered; now destruct (m <? i)|].
  intros a h i Valid [Oi Li]%held_iff.
  destruct (Nat.eq_dec i (length (a :: h))) as [?|Old]; [now right | left].
  destruct (offered_facts _ _ _ Valid Oi) as (_ & _ & _ & Ki & _).
  assert (Same : forall w, total w h (ahead m (a :: h) i) = total w h (ahead m h i)).
  { intro w. apply total_ext. unfold arrived, ahead, offered, before. intros j ?.
    rewrite !get_old; auto. cbn [length]. lia. }
  apply held_iff. unfold offered, load in *. cbn [total] in Li.
  rewrite !Same in Li. rewrite get_old in Oi, Li, Ki by auto. split; auto.
  destruct (Forall_inv Valid). destruct (ahead m (a :: h) i (length (a :: h))); nra.
Qed.

(** ** SWITCH *)

Lemma missed_arrived h : (missed h <= length h)%nat.
Proof. induction h as [|a h IH]; cbn [missed length]; [|destruct (calm (a :: h))]; lia. Qed.

Lemma missed_calm h : calm h = true -> missed h = length h.
Proof. destruct h; cbn [missed]; [|intros ->]; reflexivity. Qed.

(* OPT never falls, so SWITCH returns to MAX only when MAX wants the newcomer. *)
Lemma SWITCH_online : online SWITCH.
Proof.
  split; [reflexivity|]. intros a h i Valid. unfold SWITCH. cbn [missed].
  destruct (calm (a :: h)) eqn:Now, (calm h) eqn:Then.
  - now apply MAX_online.
  - assert (OPT h <= OPT (a :: h)) by apply Q.le_max_l.
    revert Now Then. unfold calm. cbn [MAX V]. destruct (below (V h) (alone a)).
    + intros _ _ E%Nat.eqb_eq. now right.
    + tests; easily.
  - rewrite missed_calm by auto.
    intros [[Late%Nat.ltb_lt In%light_arrived]%andb_true_iff _]%held_iff.
    right. unfold arrived in In. cbn [length] in *. lia.
  - now apply PREFIX_online.
Qed.

Lemma missed_little h (T : team) :
  (forall i, (missed h < i)%nat -> T i = false) -> utility h T <= 2 * V h.
Proof.
  induction h as [|a h IH]; [intros _; unfold utility; cbn [total V]; lra|].
  cbn [missed]. unfold calm. tests; intro Early.
  - rewrite utility_old by (apply Early; pose proof (missed_arrived h); cbn [length]; lia).
    specialize (IH Early). pose proof (V_step a h). lra.
  - pose proof (OPT_above (a :: h) T). lra.
Qed.

(** ** The mixture *)

(* Agents who are not light have no reward, or take half and yield at most V together. *)
Lemma not_light h (T : team) : valid h ->
  (forall i, arrived h i -> T i = true -> light (get h i) = false) ->
  total reward h T == 0 \/ (1 # 2 <= total share h T /\ utility h T <= V h).
Proof.
  unfold utility, arrived. induction 1 as [|a h [Sa Ra] Valid IH]; intro Heavy; [now left|].
  assert (Past : forall i, (1 <= i <= length h)%nat -> T i = true -> light (get h i) = false).
  { intros i ?. rewrite <- (get_old a); [apply Heavy|]; cbn [length]; lia. }
  specialize (IH Past). specialize (Heavy (length (a :: h)) ltac:(cbn [length]; lia)).
  cbn [get] in Heavy. rewrite Nat.eqb_refl in Heavy. destruct (get_valid h Valid) as [Ns Nr].
  pose proof (total_nonnegative _ _ T Ns). pose proof (total_nonnegative _ _ T Nr).
  pose proof (V_nonnegative h). destruct (V_step a h) as [Rise Alone]. unfold alone in Alone.
  cbn [total]. destruct (T (length (a :: h))); [|destruct IH; [left | right]; lra].
  generalize (Heavy eq_refl). unfold light. tests; try discriminate; intros _;
    destruct IH as [Z|[? ?]]; try (left; lra); right; (split; [lra|]); try rewrite Z; nra.
Qed.

Lemma light_part h T : valid h -> exists L, within L (offered 0 h) /\
  (utility h T <= utility h L \/ utility h T <= V h + (1 # 2) * utility h L).
Proof.
  intro Valid. destruct (get_valid h Valid) as [Ns Nr].
  set (L := fun i => T i && offered 0 h i). set (H := fun i => T i && negb (offered 0 h i)).
  exists L. split; [now intros i [_ ?]%andb_true_iff|].
  pose proof (total_nonnegative _ _ L Ns). pose proof (total_nonnegative _ _ L Nr).
  pose proof (total_nonnegative _ _ H Ns). pose proof (total_nonnegative _ _ H Nr).
  destruct (not_light h H Valid) as [Z|[? Little]].
  { unfold arrived, H, offered. intros i ?. tests; [|lia].
    destruct (T i), (light (get h i)); easily. }
  all: unfold utility in *;
    rewrite (total_split (offered 0 h) share h T), (total_split (offered 0 h) reward h T);
    fold L H.
  - left. rewrite Z. nra.
  - right. nra.
Qed.

Lemma late_part h L : valid h -> within L (offered 0 h) ->
  utility h L <= 2 * V h + utility h (PREFIX (missed h) h) + (1 # 4) * V h.
Proof.
  intros Valid Light. pose proof (utility_split (fun i => missed h <? i) h L Valid) as Split.
  cbv beta in Split.
  destruct (PREFIX_near (missed h) h Valid (fun i => L i && (missed h <? i))) as [? _].
  { intros i [[_ ?]%Light%andb_true_iff ?]%andb_true_iff. now apply andb_true_iff. }
  assert (utility h (fun i => L i && negb (missed h <? i)) <= 2 * V h); [|lra].
  apply missed_little. intros i ?. tests; [apply andb_false_r | lia].
Qed.

Lemma mixture_randomized : randomized mixture.
Proof.
  split; [|reflexivity].
  repeat (apply Forall_cons; [split; [lra|]|]);
    auto using PREFIX_online, SWITCH_online, MAX_online.
Qed.

Lemma mixture_against_OPT h : valid h -> 4 * OPT h <= 7 * expected mixture h.
Proof.
  intro Valid. destruct (OPT_attained h) as [T Best].
  destruct (light_part h T Valid) as (L & Light & Bound).
  destruct (PREFIX_near 0 h Valid L Light). pose proof (late_part h L Valid Light).
  destruct (PREFIX_near 0 h Valid nobody ltac:(discriminate)) as [_ Gain].
  unfold utility at 1 in Gain. rewrite !total_nobody in Gain.
  pose proof (V_nonnegative h). pose proof (MAX_utility h).
  unfold expected, mixture, SWITCH, calm. cbn [mean]. tests; destruct Bound; lra.
Qed.

(** * The theorem *)

Definition ratio : Q := 4 # 7.

Theorem mixture_competitive : competitive mixture ratio.
Proof.
  intros h T Valid. pose proof (mixture_against_OPT h Valid). pose proof (OPT_above h T).
  unfold ratio. lra.
Qed.

Theorem theorem_5_2_is_false : half_is_beaten.
Proof.
  exists mixture, ratio. split; [exact mixture_randomized|].
  split; [reflexivity | exact mixture_competitive].
Qed.

Print Assumptions theorem_5_2_is_false.
