"""The quick ways to take a finite sum or product. The literal route of the evaluator uses none of them."""
