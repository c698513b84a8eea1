"""What the terminal and the pages show: cards, rows, maps, tables and plots. Nothing here opens a database."""
