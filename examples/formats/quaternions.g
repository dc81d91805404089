# The quaternion group, as a GAP script.
F := FreeGroup("i", "j");;
i := F.1;; j := F.2;;
Q := F / [i^4, i^2 / j^2, Comm(i, j) * i^2];;
Size(Q);
