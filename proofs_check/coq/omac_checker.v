
Definition same_q (p q : Q) := if Pos.eqb (Qden p) (Qden q) then Z.eqb (Qnum p) (Qnum q) else false.
Definition same_agent a b := if same_q (share a) (share b) then same_q (reward a) (reward b) else false.

Lemma same_q_true p q : same_q p q = true -> p = q.
Proof.
  destruct p as [a b], q as [c d]. unfold same_q. simpl.
  destruct (Pos.eqb_spec b d), (Z.eqb_spec a c); congruence.
Qed.

Lemma same_agent_true a b : same_agent a b = true -> a = b.
Proof.
  destruct a as [s r], b as [t q]. unfold same_agent. simpl.
  destruct (same_q s t) eqn:E; [|discriminate]. intros H. f_equal; now apply same_q_true.
Qed.

Definition quickly (team : list agent) := (1 - total share team) * total reward team.

Lemma quickly_utility T : quickly T == utility T.
Proof. unfold quickly. now rewrite !total_sum. Qed.

(* The teams with one agent less. Of equal neighbours, it is enough to try the last. *)
Fixpoint smaller (T : list agent) : list (list agent) :=
  match T with
  | [] => []
  | a :: rest => let others := map (cons a) (smaller rest) in
                 match rest with
                 | b :: _ => if same_agent a b then others else rest :: others
                 | [] => [[]] end
  end.

Lemma smaller_cons a T U : In U (smaller T) -> In (a :: U) (smaller (a :: T)).
Proof.
  intros I. destruct T as [|b T]; [destruct I|]. apply (in_map (cons a)) in I.
  change (In (a :: U) (if same_agent a b then map (cons a) (smaller (b :: T))
                       else (b :: T) :: map (cons a) (smaller (b :: T)))).
  destruct (same_agent a b); [exact I|now right].
Qed.

Lemma smaller_tail T : forall a, In T (smaller (a :: T)).
Proof.
  induction T as [|b T IH]; intros a; [now left|]. destruct (same_agent a b) eqn:E.
  - apply same_agent_true in E as ->. apply smaller_cons, IH.
  - cbn [smaller]. rewrite E. now left.
Qed.

Lemma kept_reach T : forall choice, reach smaller T (kept choice T).
Proof.
  induction T as [|a T IH]; intros [|[|] choice]; simpl; try apply stay.
  - eapply change; [apply smaller_tail|apply (IH [])].
  - specialize (IH choice). revert IH. generalize (kept choice T). intros U R.
    induction R; [apply stay|]. eapply change; [apply smaller_cons|]; eauto.
  - eapply change; [apply smaller_tail|apply IH].
Qed.

Definition team_hash : list agent -> positive :=
  fold_right (fun a k => Z.to_pos (Qnum (share a)) + Qden (share a) + Z.to_pos (Qnum (reward a)) + k)%positive 1%positive.

(* The adversary has a weight for each of some histories, with a team that stands for OPT. *)
Definition offline (y : list agent * list bool) := quickly (kept (snd y) (fst y)).

Definition hard_ok (inputs : list (list agent)) (W : list (Q * (list agent * list bool))) (ratio : Q) :=
  forallb (fun w => Qle_bool 0 (fst w) && existsb (same_list same_agent (fst (snd w))) inputs) W &&
  negb (Qle_bool (mean W offline) 0) &&
  at_most same_agent (same_list same_agent) team_hash [] quickly (fun T a => [(a :: T, 0)]) smaller
          (S (list_max (map (@length _) inputs))) (map (fun w => (fst w, fst (snd w))) W)
          (ratio * mean W offline).

Theorem hard_sound inputs W ratio : hard_ok inputs W ratio = true -> nobody_beats inputs ratio.
Proof.
  intros H R c D C. apply andb_prop in H as [H B]. apply andb_prop in H as [N P].
  rewrite forallb_forall in N. apply negb_true_iff, not_true_iff_false in P.
  rewrite Qle_bool_iff, mean_expected in P.
  apply (yao _ _ R W (fun A y => utility (team A (fst y))) offline); auto.
  - intros w I. apply N, andb_prop in I as [I _]. now apply Qle_bool_iff.
  - lra.
  - intros A. rewrite <- (mean_expected _ W offline).
    eapply (at_most_sound _ _ _ _ _ _ _ same_agent_true (same_list_true _ _ same_agent_true)
                          (team A) (fun _ => 0)) in B; try reflexivity.
    + eapply Qle_trans; [|exact B]. clear. unfold expected.
      induction W as [|w W IH]; simpl; [lra|]. rewrite quickly_utility. nra.
    + intros a h. exists (a :: team A h, 0). split; [now left|]. split; [apply kept_reach|simpl; lra].
  - intros w I. apply N, andb_prop in I as [_ I]. apply existsb_exists in I as (h & I & E).
    apply (same_list_true _ _ same_agent_true) in E as <-. unfold offline.
    rewrite quickly_utility. now apply C.
Qed.

(* OPT is bounded by a front: for each team, a share that is no larger and a reward no smaller. *)
Definition beats (p q : Q * Q) := if Qle_bool (fst p) (fst q) then Qle_bool (snd q) (snd p) else false.
Definition join (p : Q * Q) (l : list (Q * Q)) :=
  if existsb (fun q => beats q p) l then l else p :: filter (fun q => negb (beats p q)) l.

Fixpoint front (history : list agent) : list (Q * Q) :=
  match history with
  | [] => [(0, 0)]
  | a :: past => let l := front past in
                 fold_right (fun p => join (Qred (share a + fst p), Qred (reward a + snd p))) l l
  end.

Definition covers (l : list (Q * Q)) (s r : Q) := exists p, In p l /\ fst p <= s /\ r <= snd p.

Lemma beats_true p q : beats p q = true -> fst p <= fst q /\ snd q <= snd p.
Proof. intros H. apply andb_prop in H. now rewrite !Qle_bool_iff in H. Qed.

Lemma join_covers p l s r : covers (p :: l) s r -> covers (join p l) s r.
Proof.
  intros (q & I & S & R). unfold join. destruct (existsb _ l) eqn:E.
  - destruct I as [<-|I]; [|now exists q]. apply existsb_exists in E as (u & I & B).
    apply beats_true in B. exists u. split; auto. lra.
  - destruct I as [<-|I]; [exists p; simpl; auto|]. destruct (beats p q) eqn:B.
    + apply beats_true in B. exists p. split; [now left|lra].
    + exists q. split; auto. right. apply filter_In. now rewrite B.
Qed.

Lemma joined_covers f base l s r :
  covers (map f l ++ base) s r -> covers (fold_right (fun p : Q * Q => join (f p)) base l) s r.
Proof.
  induction l as [|x l IH]; simpl; auto. intros (p & I & H). apply join_covers. destruct I as [<-|I].
  - exists (f x). simpl. auto.
  - destruct IH as (q & J & K); [now exists p|]. exists q. simpl. auto.
Qed.

Lemma front_covers h : forall choice, covers (front h) (sum share (kept choice h)) (sum reward (kept choice h)).
Proof.
  induction h as [|a h IH]; intros choice.
  - exists (0, 0). destruct choice as [|[|]]; simpl; split; auto; lra.
  - cbn [front]. apply joined_covers. destruct choice as [|[|] choice].
    + destruct (IH []) as (p & I & H). exists p. split; [apply in_or_app; auto|exact H].
    + destruct (IH choice) as (p & I & H). eexists. split; [apply in_or_app; left; apply in_map, I|].
      cbn [fst snd kept sum fold_right]. rewrite !Qred_correct. unfold sum in H. lra.
    + destruct (IH choice) as (p & I & H). exists p. split; [apply in_or_app; auto|exact H].
Qed.

Lemma kept_reward h : (forall a, In a h -> 0 <= reward a) -> forall choice, 0 <= sum reward (kept choice h).
Proof.
  induction h as [|a h IH]; intros H [|[|] choice]; simpl; try lra.
  - specialize (IH (fun b I => H b (or_intror I)) choice). specialize (H a (or_introl eq_refl)). lra.
  - apply IH. intros b I. apply H. now right.
Qed.

Definition achieved_ok (inputs : list (list agent)) (R : list (Q * algorithm)) (ratio : Q) :=
  is_distribution R && Qle_bool 0 ratio &&
  forallb (fun h => let own := mean R (fun A => quickly (team A h)) in
                    forallb (fun a => Qle_bool 0 (reward a)) h && Qle_bool 0 own &&
                    forallb (fun p => Qle_bool (ratio * ((1 - fst p) * snd p)) own) (front h)) inputs.

Theorem achieved_sound inputs R ratio : achieved_ok inputs R ratio = true -> somebody_has inputs ratio.
Proof.
  intros H. apply andb_prop in H as [H C]. apply andb_prop in H as [D P]. apply Qle_bool_iff in P.
  exists R. split; [now apply is_distribution_true|]. intros h choice I.
  rewrite forallb_forall in C. apply C in I. cbv zeta in I.
  apply andb_prop in I as [I F]. apply andb_prop in I as [N O]. rewrite forallb_forall in N, F.
  destruct (front_covers h choice) as (p & I & S & U). apply F in I. apply Qle_bool_iff in I, O.
  assert (Z : 0 <= sum reward (kept choice h)) by (apply kept_reward; intros; apply Qle_bool_iff; auto).
  assert (E : mean R (fun A => quickly (team A h)) == expected R (fun A => utility (team A h))).
  { rewrite mean_expected. apply sum_eq. intros r. now rewrite quickly_utility. }
  rewrite <- E. revert I O. generalize (mean R (fun A => quickly (team A h))). intros own I O.
  assert (K : utility (kept choice h) <= 0 \/ utility (kept choice h) <= (1 - fst p) * snd p).
  { unfold utility. destruct (Qlt_le_dec (sum share (kept choice h)) 1); [right|left]; nra. }
  destruct K; nra.
Qed.
