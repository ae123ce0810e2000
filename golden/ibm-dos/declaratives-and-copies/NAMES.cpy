           C01 IS TOP.
