Require Import List NArith.
Import ListNotations.
Open Scope N_scope.

(* Jobs arrive one by one, and each goes for good to one of m machines, numbered from 0.
   A list of jobs has the newest first. *)
Fixpoint add (job : N) (machine : nat) (loads : list N) : list N :=
  match loads, machine with
  | [], _ => []
  | load :: others, O => load + job :: others
  | load :: others, S k => load :: add job k others
  end.

(* A deterministic online algorithm is any function from the jobs so far to a machine. *)
Definition algorithm := list N -> nat.
Definition legal (m : nat) (A : algorithm) := forall jobs, (A jobs < m)%nat.

Fixpoint loads (m : nat) (A : algorithm) (jobs : list N) : list N :=
  match jobs with
  | [] => repeat 0 m
  | job :: past => add job (A jobs) (loads m A past)
  end.

(* Offline, the jobs may be placed in any way. *)
Inductive placed (m : nat) : list N -> list N -> Prop :=
| no_job : placed m [] (repeat 0 m)
| one_more job jobs machine offline :
    (machine < m)%nat -> placed m jobs offline -> placed m (job :: jobs) (add job machine offline).

Definition fit (m : nat) (jobs : list N) (capacity : N) :=
  exists offline, placed m jobs offline /\ Forall (fun load => load <= capacity) offline.

(* Bin stretching: each algorithm meets jobs that fit the capacity, and gets a load of top or more. *)
Definition stretched (m : nat) (top capacity : N) :=
  forall A, legal m A ->
  exists jobs load, fit m jobs capacity /\ In load (loads m A jobs) /\ top <= load.

(* Makespan: each algorithm meets jobs on which it has a load of at least p/q times OPT. *)
Definition forced (m : nat) (p q : N) :=
  forall A, legal m A ->
  exists jobs load capacity,
    0 < capacity /\ fit m jobs capacity /\ In load (loads m A jobs) /\ p * capacity <= q * load.
