
(* Agents arrive one by one. The principal may hire the newcomer, and dismiss anyone for good.
   Rewards add up. Histories and teams have the newest agent first. *)
Record agent := Agent { share : Q; reward : Q }.
Definition utility (team : list agent) := (1 - sum share team) * sum reward team.

(* Any part of a team: those for whom the choice says true. *)
Fixpoint kept (choice : list bool) (team : list agent) : list agent :=
  match choice, team with
  | true :: choice, a :: team => a :: kept choice team
  | false :: choice, _ :: team => kept choice team
  | _, _ => []
  end.

(* A deterministic online algorithm is any function from the history to a choice among the
   newcomer and its team. *)
Definition algorithm := list agent -> list bool.

Fixpoint team (A : algorithm) (history : list agent) : list agent :=
  match history with [] => [] | a :: past => kept (A history) (a :: team A past) end.

(* On each input, the expected utility is at least c times that of any team. *)
Definition competitive (inputs : list (list agent)) (R : list (Q * algorithm)) (c : Q) :=
  forall history offline, In history inputs ->
  c * utility (kept offline history) <= expected R (fun A => utility (team A history)).

Definition nobody_beats inputs (ratio : Q) :=
  forall R c, distribution R -> competitive inputs R c -> c <= ratio.
Definition somebody_has inputs (ratio : Q) := exists R, distribution R /\ competitive inputs R ratio.

(* The history after the first n agents of a sequence, which has the oldest first. *)
Definition first (n : nat) (sequence : list agent) := rev (firstn n sequence).
Definition prefixes (sequence : list agent) := map (fun n => first n sequence) (seq 1 (length sequence)).
