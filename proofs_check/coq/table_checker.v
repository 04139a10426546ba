
Definition choices T p item := match options T p item with [] => [(p, 0)] | l => l end.

Lemma play_step T A item h : exists reply, In reply (choices T (fst (play T A h)) item) /\
  play T A (item :: h) = (fst reply, snd (play T A h) + snd reply).
Proof.
  cbn [play]. destruct (play T A h) as [p paid]. eexists. split; [|reflexivity]. unfold choices. simpl fst.
  destruct (options T p item) as [|x l]; [destruct (A (item :: h)); now left|].
  destruct (nth_in_or_default (A (item :: h)) (x :: l) x) as [I|E]; [exact I|left; symmetry; exact E].
Qed.

Lemma pos_same x y : Pos.eqb x y = true -> x = y.
Proof. apply Pos.eqb_eq. Qed.

Definition spread (W : list (Q * input)) :=
  flat_map (fun w => map (fun o => (fst w * fst o, snd o)) (outcomes (snd w))) W.

Lemma spread_expected W f : expected (spread W) f == expected W (fun i => expected (outcomes i) f).
Proof.
  unfold expected. induction W as [|w W IH]; [reflexivity|]. cbn [spread flat_map]. rewrite sum_app.
  apply Qplus_comp; [|exact IH]. induction (outcomes (snd w)) as [|o l K]; simpl; [lra|]. rewrite K. ring.
Qed.

(* The adversary has a weight for each input. *)
Definition hard_ok T inputs (weights : list Q) (ratio : Q) :=
  let W := filter (fun w => negb (Qle_bool (fst w) 0)) (combine weights inputs) in
  negb (Qle_bool (mean W optimum) 0) &&
  at_most Pos.eqb Pos.eqb (fun p => p) 1%positive (fun p => value (row_at T p)) (choices T) (fun _ => [])
          1 (spread W) (ratio * mean W optimum).

Theorem hard_sound T inputs weights ratio : hard_ok T inputs weights ratio = true -> nobody_beats T inputs ratio.
Proof.
  unfold hard_ok. set (W := filter _ _). intros H R c D C. apply andb_prop in H as [P B].
  apply negb_true_iff, not_true_iff_false in P. rewrite Qle_bool_iff, mean_expected in P.
  apply (yao _ _ R W (fun A i => expected (outcomes i) (score T A)) optimum); auto.
  - intros w I. apply filter_In in I as [_ I]. apply negb_true_iff, not_true_iff_false in I.
    rewrite Qle_bool_iff in I. lra.
  - lra.
  - intros A. rewrite <- (mean_expected _ W optimum), <- spread_expected.
    apply (at_most_sound _ _ _ _ _ _ _ pos_same pos_same
                         (fun h => fst (play T A h)) (fun h => snd (play T A h))) in B; auto; try reflexivity.
    intros item h. destruct (play_step T A item h) as (reply & I & ->). exists reply.
    split; auto. split; [apply stay|reflexivity].
  - intros [w i] I. apply filter_In in I as [I _]. apply in_combine_r in I. now apply C.
Qed.

Definition has_ok T inputs (R : list (Q * algorithm)) (ratio : Q) :=
  forallb (fun i => Qle_bool (ratio * optimum i) (mean R (fun A => mean (outcomes i) (score T A)))) inputs.

Lemma has_true T inputs R ratio : has_ok T inputs R ratio = true -> competitive T inputs R ratio.
Proof.
  unfold has_ok. rewrite forallb_forall. intros H i I. apply H, Qle_bool_iff in I.
  eapply Qle_trans; [exact I|]. rewrite mean_expected. apply sum_le. intros r _.
  rewrite mean_expected. apply Qle_refl.
Qed.

Theorem achieved_sound T inputs R ratio :
  is_distribution R && has_ok T inputs R ratio = true -> somebody_has T inputs ratio.
Proof.
  intros H. apply andb_prop in H as [D H]. exists R. split; [now apply is_distribution_true|now apply has_true].
Qed.

Theorem deterministic_sound T inputs A ratio :
  has_ok T inputs [(1, A)] ratio = true -> a_deterministic_one_has T inputs ratio.
Proof. intros H. exists A. now apply has_true. Qed.

(* Against deterministic play, the adversary ends the input, or plays an item and has a strategy
   for each reply. *)
Inductive strategy := Ends | Plays (item : positive) (next : list strategy).

Definition catches (ratio own : Q) (h : list positive) (i : input) :=
  match outcomes i with
  | [(chance, history)] =>
    if same_list Pos.eqb h history
    then Qeq_bool chance 1 && Qle_bool own (ratio * optimum i) && Qle_bool 0 (optimum i) &&
         negb (Qle_bool (optimum i) 0 && Qle_bool 0 own)
    else false
  | _ => false
  end.

Fixpoint each {X Y} (test : X -> Y -> bool) (a : list X) (b : list Y) :=
  match a, b with [], _ => true | x :: a, y :: b => test x y && each test a b | _, _ => false end.

Fixpoint wins (fuel : nat) T inputs ratio h (at_ : positive * Q) (s : strategy) : bool :=
  match fuel, s with
  | O, _ => false
  | _, Ends => existsb (catches ratio (snd at_ + value (row_at T (fst at_))) h) inputs
  | S k, Plays item next =>
    each (fun reply => wins k T inputs ratio (item :: h) (fst reply, snd at_ + snd reply))
         (choices T (fst at_) item) next
  end.

Lemma each_true X Y (test : X -> Y -> bool) a : forall b x,
  each test a b = true -> In x a -> exists y, test x y = true.
Proof.
  induction a as [|u a IH]; intros [|y b] x H I; try discriminate; try (now destruct I).
  apply andb_prop in H as [H K]. destruct I as [<-|I]; eauto.
Qed.

Theorem strategy_sound fuel T inputs ratio s :
  wins fuel T inputs ratio [] (1%positive, 0) s = true -> no_deterministic_one_beats T inputs ratio.
Proof.
  intros H A c C. change (1%positive, 0) with (play T A []) in H. revert H. generalize (@nil positive).
  revert s. induction fuel as [|k IH]; intros [|item next] h H; try discriminate; cbn [wins] in H.
  - apply existsb_exists in H as (i & I & H). apply C in I. unfold catches in H. fold (score T A h) in H.
    destruct (outcomes i) as [|[chance history] [|]]; try discriminate.
    destruct (same_list _ _ _) eqn:E; [|discriminate]. apply (same_list_true _ _ pos_same) in E as <-.
    rewrite !andb_true_iff, negb_true_iff, <- not_true_iff_false, andb_true_iff, !Qle_bool_iff,
      Qeq_bool_iff in H.
    destruct H as [[[E L] O] N]. unfold expected in I. simpl in I. rewrite E in I.
    destruct (Qlt_le_dec 0 (optimum i)); [nra|]. exfalso. apply N. split; auto.
    assert (Z : optimum i == 0) by lra. rewrite Z in I. lra.
  - destruct (play_step T A item h) as (reply & I & E).
    destruct (each_true _ _ _ _ _ _ H I) as (s & W). rewrite <- E in W. eauto.
Qed.
