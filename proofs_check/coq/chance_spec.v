Require Import List QArith.
Import ListNotations.
Open Scope Q_scope.

Definition sum {X} (f : X -> Q) (l : list X) : Q := fold_right (fun x s => f x + s) 0 l.

(* A distribution lists probabilities, each with its outcome. A randomized algorithm is a
   distribution of deterministic ones. On finitely many inputs, finitely many of those differ. *)
Definition distribution {X} (R : list (Q * X)) := (forall r, In r R -> 0 <= fst r) /\ sum fst R == 1.
Definition expected {X} (R : list (Q * X)) (f : X -> Q) := sum (fun r => fst r * f (snd r)) R.
