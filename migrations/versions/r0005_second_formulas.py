"""The second formulas of a family, and matches that an entry's name proves."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("families", sa.Column("second_formulas", sa.Text, nullable=False, server_default=""))
    op.add_column("cross_references", sa.Column("is_proved", sa.Boolean, nullable=False, server_default="0"))
    # The names of their entries have not been read, so these cells are matched again.
    with_matches = "SELECT label FROM cross_references WHERE source = 'matched'"
    op.execute(f"UPDATE sequences SET matched = 0 WHERE label IN ({with_matches})")


def downgrade() -> None:
    op.drop_column("cross_references", "is_proved")
    op.drop_column("families", "second_formulas")
