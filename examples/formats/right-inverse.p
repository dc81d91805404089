% In a group, every element has a right inverse.
include('group-axioms.ax').
fof(right_inverse, conjecture, ![X]: ?[Y]: mul(X, Y) = e).
