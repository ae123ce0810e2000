  /* Loads the cluster. */
  REPRO INFILE(CARDS) OUTDATASET(HR.STAFF)
