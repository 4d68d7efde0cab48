   05 balance pic 9(5)q.
