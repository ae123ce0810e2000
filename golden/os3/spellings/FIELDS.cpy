           02 FIRST-FIELD PIC XXX.
           02 FILLER PIC XX.
