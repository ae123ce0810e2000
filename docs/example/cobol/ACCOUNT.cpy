       01  ACCOUNT.
           05  ACCT-ID             PIC X(6).
           05  ACCT-HOLDER         PIC X(16).
           05  ACCT-BALANCE        PIC S9(7)V99 COMP-3.
           05  ACCT-POSTINGS       PIC S9(4) COMP.
           05  ACCT-POSTED-AT      PIC 9(8).
           05  FILLER              PIC X(3).
