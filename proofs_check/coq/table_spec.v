
(* The rules are a finite table of positions, and play starts at position 1. A row has the value of
   its position, and for each item that may come next the replies: a next position and a payoff.
   More is better, so a cost is written as a negative gain, and its ratio as a negative ratio. *)
Require Import FMapPositive.
Record row := Row { value : Q; replies : list (positive * list (positive * Q)) }.
Definition table := PositiveMap.t row.

Definition table_of (rows : list (positive * row)) : table :=
  fold_right (fun r => PositiveMap.add (fst r) (snd r)) (PositiveMap.empty row) rows.
Definition row_at (T : table) p := match PositiveMap.find p T with Some r => r | None => Row 0 [] end.
Definition options (T : table) (p item : positive) :=
  match find (fun e => Pos.eqb item (fst e)) (replies (row_at T p)) with Some e => snd e | None => [] end.

(* A deterministic online algorithm is any function from the history, newest item first, to the
   number of a reply, from 0. A number that is too large stands for the first reply. *)
Definition algorithm := list positive -> nat.

Fixpoint play (T : table) (A : algorithm) (history : list positive) : positive * Q :=
  match history with
  | [] => (1%positive, 0)
  | item :: past =>
    let (p, paid) := play T A past in
    let reply := nth (A history) (options T p item) (hd (p, 0) (options T p item)) in
    (fst reply, paid + snd reply)
  end.

Definition score T A history := snd (play T A history) + value (row_at T (fst (play T A history))).

(* An input is a distribution of histories, with the expected OPT that it is measured against. *)
Record input := Input { outcomes : list (Q * list positive); optimum : Q }.

Definition competitive T (inputs : list input) (R : list (Q * algorithm)) (c : Q) :=
  forall i, In i inputs -> c * optimum i <= expected R (fun A => expected (outcomes i) (score T A)).

Definition nobody_beats T inputs (ratio : Q) :=
  forall R c, distribution R -> competitive T inputs R c -> c <= ratio.
Definition somebody_has T inputs (ratio : Q) :=
  exists R, distribution R /\ competitive T inputs R ratio.
Definition no_deterministic_one_beats T inputs (ratio : Q) :=
  forall A c, competitive T inputs [(1, A)] c -> c <= ratio.
Definition a_deterministic_one_has T inputs (ratio : Q) :=
  exists A, competitive T inputs [(1, A)] ratio.
