"""Real data: its statistics, random samples with its degrees, and how fast the methods mix."""
