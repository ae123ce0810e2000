      * One line of the week's time cards, in order of department.
       01  EMPLOYEE.
           05  DEPARTMENT          PIC X(4).
           05  FULL-NAME           PIC X(20).
           05  GRADE               PIC X.
               88  HOURLY          VALUE "H" "T".
           05  HOURS               PIC 9(3)V9.
           05  RATE                PIC 9(4)V99.
