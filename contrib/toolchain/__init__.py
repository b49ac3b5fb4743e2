"""The build behind configure, make and contrib/patches."""
