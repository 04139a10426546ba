Require Import Bool Lia Lqa Qround FMapPositive.

Definition total {X} (f : X -> Q) (l : list X) : Q := fold_right (fun x s => Qred (f x + s)) 0 l.

Lemma total_sum X (f : X -> Q) l : total f l == sum f l.
Proof.
  induction l as [|x l IH]; [reflexivity|].
  change (Qred (f x + total f l) == f x + sum f l). now rewrite Qred_correct, IH.
Qed.

Lemma sum_le X (f g : X -> Q) l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
Proof. induction l; simpl; intros H; [lra|]. apply Qplus_le_compat; auto. Qed.

Lemma sum_eq X (f g : X -> Q) l : (forall x, f x == g x) -> sum f l == sum g l.
Proof. intros H. induction l as [|x l IH]; simpl; [lra|]. now rewrite H, IH. Qed.

Lemma sum_app X (f : X -> Q) a b : sum f (a ++ b) == sum f a + sum f b.
Proof. induction a; simpl; lra. Qed.

Definition mean {X} (R : list (Q * X)) (f : X -> Q) := total (fun r => fst r * f (snd r)) R.

Lemma mean_expected X (R : list (Q * X)) f : mean R f == expected R f.
Proof. apply total_sum. Qed.

Definition is_distribution {X} (R : list (Q * X)) :=
  forallb (fun r => Qle_bool 0 (fst r)) R && Qeq_bool (total fst R) 1.

Lemma is_distribution_true X (R : list (Q * X)) : is_distribution R = true -> distribution R.
Proof.
  intros H. apply andb_prop in H as [P T]. rewrite forallb_forall in P. split.
  - intros r I. apply Qle_bool_iff; auto.
  - rewrite <- total_sum. now apply Qeq_bool_iff.
Qed.

Lemma expected_linear X (R : list (Q * X)) c f g :
  expected R (fun x => c * f x + g x) == c * expected R f + expected R g.
Proof. unfold expected. induction R as [|r R IH]; simpl; [lra|]. rewrite IH. ring. Qed.

Lemma expected_swap X Y (R : list (Q * X)) (W : list (Q * Y)) f :
  expected W (fun y => expected R (fun x => f x y)) == expected R (fun x => expected W (f x)).
Proof.
  induction W as [|w W IH].
  - unfold expected. simpl. induction R; simpl; lra.
  - etransitivity; [|symmetry; apply (expected_linear _ R (fst w) (fun x => f x (snd w)))].
    rewrite <- IH. reflexivity.
Qed.

(* Yao's principle, for weights W on the inputs. *)
Theorem yao X Y (R : list (Q * X)) (W : list (Q * Y)) (score : X -> Y -> Q) optimum c r :
  distribution R -> (forall w, In w W -> 0 <= fst w) -> 0 < expected W optimum ->
  (forall A, expected W (score A) <= r * expected W optimum) ->
  (forall w, In w W -> c * optimum (snd w) <= expected R (fun A => score A (snd w))) -> c <= r.
Proof.
  intros [P T] N O B C.
  assert (L : c * expected W optimum <= expected W (fun y => expected R (fun A => score A y))).
  { clear O B. induction W as [|w W IH]; [unfold expected; simpl; lra|].
    specialize (IH (fun w I => N w (or_intror I)) (fun w I => C w (or_intror I))).
    specialize (N w (or_introl eq_refl)). specialize (C w (or_introl eq_refl)).
    unfold expected in *. simpl. nra. }
  rewrite expected_swap in L. revert B O L. generalize (expected W optimum). intros o B O L.
  assert (U : expected R (fun A => expected W (score A)) <= r * o * sum fst R).
  { clear T L C. induction R as [|a R IH]; [unfold expected; simpl; lra|].
    specialize (IH (fun w I => P w (or_intror I))). specialize (P a (or_introl eq_refl)).
    specialize (B (snd a)). unfold expected in *. simpl. nra. }
  rewrite T in U. nra.
Qed.

Definition same_list {X} (same : X -> X -> bool) :=
  fix go (a b : list X) :=
    match a, b with
    | [], [] => true
    | x :: a, y :: b => if same x y then go a b else false
    | _, _ => false
    end.

Lemma same_list_true X (same : X -> X -> bool) : (forall x y, same x y = true -> x = y) ->
  forall a b, same_list same a b = true -> a = b.
Proof.
  intros S. induction a as [|x a IH]; intros [|y b]; simpl; try discriminate; auto.
  destruct (same x y) eqn:E; [|discriminate]. intros H. f_equal; auto.
Qed.

(* The most that any algorithm makes of weighted histories, by backward induction. *)
Section Induction.
Context {item state : Type}.
Variables (same_item : item -> item -> bool) (same_state : state -> state -> bool).
Variables (hash : state -> positive) (start : state) (value : state -> Q).
Variables (moves : state -> item -> list (state * Q)) (changes : state -> list state).

Inductive forest := Bare | Tree (x : item) (weight : Q) (below beside : forest).

Fixpoint weighed (f : list item -> Q) (past : list item) (F : forest) : Q :=
  match F with
  | Bare => 0
  | Tree x w a b => w * f (x :: past) + weighed f (x :: past) a + weighed f past b
  end.

Fixpoint mass (F : forest) : Q :=
  match F with Bare => 0 | Tree _ w a b => Qred (w + mass a + mass b) end.

(* A weight for the history that is x and then the later items, oldest first. *)
Fixpoint plant (w : Q) (x : item) (later : list item) {struct later} : forest -> forest :=
  let grown v a b := match later with
                     | [] => Tree x (Qred (w + v)) a b
                     | y :: r => Tree x v (plant w y r a) b end in
  fix go F := match F with
              | Bare => grown 0 Bare Bare
              | Tree z v a b => if same_item x z then grown v a b else Tree z v a (go b) end.

Fixpoint planted (W : list (Q * list item)) : option forest :=
  match W with
  | [] => Some Bare
  | (w, h) :: W => match rev h, planted W with x :: r, Some F => Some (plant w x r F) | _, _ => None end
  end.

Definition memo := PositiveMap.t (list (state * Z)).
Definition bucket (t : memo) s := match PositiveMap.find (hash s) t with Some l => l | None => [] end.
Definition get (t : memo) s := option_map snd (find (fun e => same_state s (fst e)) (bucket t s)).
Definition put (t : memo) s v : memo := PositiveMap.add (hash s) ((s, v) :: bucket t s) t.

(* The states that changes reach, each before those that it leads to. This needs no proof. *)
Fixpoint gather (fuel : nat) (found : memo * list state) (s : state) :=
  match fuel, get (fst found) s with
  | S k, None => let (t, l) := fold_left (gather k) (changes s) found in (put t s 0%Z, s :: l)
  | _, _ => found
  end.

(* None stands for no known bound. *)
Definition both (op : Z -> Z -> Z) a b := match a, b with Some x, Some y => Some (op x y) | _, _ => None end.
Definition most {X} (f : X -> option Z) (first : option Z) (l : list X) :=
  fold_right (fun x => both Z.max (f x)) first l.
Definition more (q : Q) := option_map (Z.add (Qceiling q)).

Definition worth (own : state -> option Z) (states : list state) : memo :=
  fold_right (fun s t => match most (get t) (own s) (changes s) with Some v => put t s v | None => t end)
             (PositiveMap.empty _) states.

Fixpoint bound (fuel : nat) (F : forest) (sources : list state) : state -> option Z :=
  match F with
  | Bare => fun _ => Some 0%Z
  | Tree x w a b =>
    let targets := flat_map (fun s => map fst (moves s x)) sources in
    let states := snd (fold_left (gather fuel) targets (PositiveMap.empty _, [])) in
    let later := bound fuel a states in
    let t := worth (fun s => if Qeq_bool w 0 then later s else more (w * value s) (later s)) states in
    let rate := Qred (w + mass a) in
    let others := bound fuel b sources in
    let after (move : state * Q) := more (snd move * rate) (get t (fst move)) in
    fun s => match moves s x with
             | [] => None
             | move :: rest => both Z.add (most after (after move) rest) (others s) end
  end.

Definition at_most (fuel : nat) (W : list (Q * list item)) (top : Q) : bool :=
  match planted W with
  | Some F => match bound fuel F [start] start with Some v => Qle_bool (inject_Z v) top | None => false end
  | None => false
  end.

Hypothesis same_item_true : forall x y, same_item x y = true -> x = y.
Hypothesis same_state_true : forall s t, same_state s t = true -> s = t.

Lemma plant_weighed f w later : forall x past F,
  weighed f past (plant w x later F) == w * f (rev later ++ x :: past) + weighed f past F.
Proof.
  induction later as [|y r IH]; intros x past; induction F as [|z v a _ b IHb];
    cbn [plant weighed rev app] in *.
  - rewrite Qred_correct. ring.
  - destruct (same_item x z) eqn:E; cbn [weighed].
    + apply same_item_true in E as <-. rewrite Qred_correct. ring.
    + rewrite IHb. ring.
  - rewrite IH, <- app_assoc. simpl. ring.
  - destruct (same_item x z) eqn:E; cbn [weighed].
    + apply same_item_true in E as <-. rewrite IH, <- app_assoc. simpl. ring.
    + rewrite IHb. ring.
Qed.

Lemma planted_weighed f W : forall F, planted W = Some F -> weighed f [] F == expected W f.
Proof.
  induction W as [|[w h] W IH]; cbn [planted]; intros F H; [now inversion H|].
  destruct (rev h) as [|x r] eqn:E; [discriminate|]. destruct (planted W) as [G|]; inversion H.
  rewrite plant_weighed, (IH G eq_refl). change (rev r ++ [x]) with (rev (x :: r)).
  rewrite <- E, rev_involutive. reflexivity.
Qed.

Lemma get_put t s v s' v' : get (put t s v) s' = Some v' -> (s' = s /\ v' = v) \/ get t s' = Some v'.
Proof.
  unfold get, put. unfold bucket at 1. rewrite PositiveMapAdditionalFacts.gsspec.
  destruct (PositiveMap.E.eq_dec _ _) as [E|]; auto. simpl.
  destruct (same_state s' s) eqn:S; [inversion 1; auto|]. unfold bucket. rewrite E. auto.
Qed.

Definition over (q : Q) (b : option Z) := forall v, b = Some v -> q <= inject_Z v.

Lemma over_most X (f : X -> option Z) q first l :
  over q first \/ (exists x, In x l /\ over q (f x)) -> over q (most f first l).
Proof.
  induction l as [|x l IH]; simpl; intros H; [destruct H as [H|(x & [] & _)]; exact H|].
  intros v E. destruct (f x) as [y|] eqn:Y, (most f first l) as [z|]; inversion E.
  assert (K : q <= inject_Z y \/ q <= inject_Z z).
  { destruct H as [H|(u & [<-|I] & H)]; [right|left|right]; auto; apply IH; eauto. }
  pose proof (Z.le_max_l y z) as L. pose proof (Z.le_max_r y z) as M. rewrite Zle_Qle in L, M. lra.
Qed.

Lemma over_more p q b : over q b -> over (p + q) (more p b).
Proof.
  intros H v E. destruct b as [u|]; [|discriminate]. specialize (H u eq_refl).
  assert (V : v = (Qceiling p + u)%Z) by (unfold more, option_map in E; congruence).
  rewrite V, inject_Z_plus. pose proof (Qle_ceiling p). lra.
Qed.

Inductive reach : state -> state -> Prop :=
| stay s : reach s s
| change s t u : In t (changes s) -> reach t u -> reach s u.

Lemma worth_over own q last states : over q (own last) ->
  forall s, reach s last -> over q (get (worth own states) s).
Proof.
  intros O. induction states as [|x l IH]; intros s R v; cbn [worth fold_right].
  - unfold get, bucket. now rewrite PositiveMap.gempty.
  - fold (worth own l). destruct (most _ _ _) as [u|] eqn:M; [|now apply IH].
    intros G. apply get_put in G as [[-> ->]|G]; [|eapply IH; eauto].
    revert M. apply over_most. inversion R; subst; eauto.
Qed.

(* What any algorithm does: its state and the sum of its payoffs after each history. *)
Variables (now : list item -> state) (paid : list item -> Q).
Hypothesis steps : forall x h, exists move,
  In move (moves (now h) x) /\ reach (fst move) (now (x :: h)) /\ paid (x :: h) == paid h + snd move.

Lemma bound_over fuel F : forall past sources,
  over (weighed (fun h => paid h + value (now h)) past F - paid past * mass F)
       (bound fuel F sources (now past)).
Proof.
  set (f := fun h => paid h + value (now h)).
  induction F as [|x w a IHa b IHb]; intros past sources v.
  { inversion 1. simpl. change (inject_Z 0) with 0. lra. }
  cbn [bound]. generalize (snd (fold_left (gather fuel)
    (flat_map (fun s => map fst (moves s x)) sources) (PositiveMap.empty _, []))). intros states.
  destruct (steps x past) as (move & I & R & P).
  specialize (IHa (x :: past) states). specialize (IHb past sources).
  set (rest := weighed f (x :: past) a - paid (x :: past) * mass a) in *.
  set (t := worth _ _). set (after := fun move : state * Q => more _ (get t _)).
  assert (O : over (snd move * Qred (w + mass a) + (w * value (now (x :: past)) + rest)) (after move)).
  { apply over_more. eapply worth_over; [|exact R]. cbv beta.
    destruct (Qeq_bool w 0) eqn:Z; [|now apply over_more].
    apply Qeq_bool_iff in Z. intros u U. apply IHa in U. rewrite Z. lra. }
  destruct (moves (now past) x) as [|first others]; [discriminate|].
  destruct (most _ _ _) as [u|] eqn:M; [|discriminate].
  destruct (bound fuel b sources (now past)) as [k|]; [|discriminate]. specialize (IHb k eq_refl).
  apply (over_most _ after (snd move * Qred (w + mass a) + (w * value (now (x :: past)) + rest))) in M;
    [|destruct I as [->|I]; [left; exact O|right; now exists move]].
  intros E. assert (V : v = (u + k)%Z) by (unfold both in E; congruence). rewrite V, inject_Z_plus.
  cbn [weighed mass]. unfold rest in M. unfold f at 1. rewrite Qred_correct in *. rewrite P in *. nra.
Qed.

Theorem at_most_sound fuel W top : now [] = start -> paid [] == 0 -> at_most fuel W top = true ->
  expected W (fun h => paid h + value (now h)) <= top.
Proof.
  unfold at_most. intros S P. destruct (planted W) as [F|] eqn:E; [|discriminate].
  destruct (bound _ _ _ _) as [v|] eqn:B; [|discriminate]. intros H. apply Qle_bool_iff in H.
  rewrite <- S in B at 2. apply bound_over in B. rewrite (planted_weighed _ _ _ E), P in B. lra.
Qed.
End Induction.

(* An algorithm that is written out: for each length, its answers to the histories of that length. *)
Definition looked_up {X Y} (same : X -> X -> bool) (otherwise : Y) (answers : list (list (list X * Y))) h :=
  match find (fun e => same_list same h (fst e)) (nth (pred (length h)) answers []) with
  | Some e => snd e
  | None => otherwise
  end.
