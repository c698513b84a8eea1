"""How a sequence grows: exactly from the `poles` of a rational g.f., or from a recurrence and its `far_terms`."""
