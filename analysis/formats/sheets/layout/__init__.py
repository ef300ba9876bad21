"""What all kinds of sheet share: the header, titles, legends, footers, and rows that do not count."""
