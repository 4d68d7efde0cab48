      *> The file control description that EXTFH takes: FCD3 in
      *> libcob.h. Copy it after a level 01 entry.
           40  FCD-FILE-STATUS.
               42  FCD-STATUS-KEY-1    PIC X.
               42  FCD-STATUS-KEY-2    PIC X.
               42  FCD-BINARY          REDEFINES FCD-STATUS-KEY-2
                                       PIC X COMP-X.
           40  FCD-LENGTH              PIC X(2) COMP-X.
           40  FCD-VERSION             PIC X(1) COMP-X.
           40  FCD-ORGANIZATION        PIC X(1) COMP-X.
           40  FCD-ACCESS-MODE         PIC X(1) COMP-X.
           40  FCD-OPEN-MODE           PIC X(1) COMP-X.
           40  FCD-RECORDING-MODE      PIC X(1) COMP-X.
           40  FCD-FILE-FORMAT         PIC X(1) COMP-X.
           40  FCD-DEVICE-FLAG         PIC X(1) COMP-X.
           40  FCD-LOCK-ACTION         PIC X(1) COMP-X.
           40  FCD-DATA-COMPRESS       PIC X(1) COMP-X.
           40  FCD-BLOCKING            PIC X(1) COMP-X.
           40  FCD-ADDITIONAL-STATUS   REDEFINES FCD-BLOCKING
                                       PIC X(1) COMP-X.
           40  FCD-IDXCACHE-SIZE       PIC X(1) COMP-X.
           40  FCD-PERCENT             PIC X(1) COMP-X.
           40  FCD-REC-COUNT-SET       REDEFINES FCD-PERCENT
                                       PIC X(1) COMP-X.
           40  FCD-BLOCK-SIZE          PIC X(1) COMP-X.
           40  FCD-FLAGS-1             PIC X(1) COMP-X.
           40  FCD-FLAGS-2             PIC X(1) COMP-X.
           40  FCD-MVS-FLAGS           PIC X(1) COMP-X.
           40  FCD-STATUS-TYPE         PIC X(1) COMP-X.
           40  FCD-OTHER-FLAGS         PIC X(1) COMP-X.
           40  FCD-TRANS-LOG           PIC X(1) COMP-X.
           40  FCD-LOCKTYPES           PIC X(1) COMP-X.
           40  FCD-FS-FLAGS            PIC X(1) COMP-X.
           40  FCD-CONFIG-FLAGS        PIC X(1) COMP-X.
           40  FCD-MISC-FLAGS          PIC X(1) COMP-X.
           40  FCD-CONFIG-FLAGS2       PIC X(1) COMP-X.
           40  FCD-LOCK-MODE           PIC X(1) COMP-X.
           40  FCD-SHR2                PIC X(1) COMP-X.
           40  FCD-IDXCACHE-BUFFS      PIC X(1) COMP-X.
           40  FCD-INTERNAL-FLAGS-1    PIC X(1) COMP-X.
           40  FCD-INTERNAL-FLAGS-2    PIC X(1) COMP-X.
           40                          PIC X(15).
           40  FCD-NLS-ID              PIC X(2) COMP-X.
           40  FCD-FS-FILE-ID          PIC X(2) COMP-X.
           40  FCD-RETRY-OPEN-COUNT    PIC X(2) COMP-X.
           40  FCD-NAME-LENGTH         PIC X(2) COMP-X.
           40  FCD-IDXNAME-LENGTH      PIC X(2) COMP-X.
           40  FCD-RETRY-COUNT         PIC X(2) COMP-X.
           40  FCD-KEY-ID              PIC X(2) COMP-X.
           40  FCD-LINE-COUNT          PIC X(2) COMP-X.
           40  FCD-USE-FILES           PIC X(1) COMP-X.
           40  FCD-GIVE-FILES          PIC X(1) COMP-X.
           40  FCD-KEY-LENGTH          PIC X(2) COMP-X.
           40                          PIC X(20).
           40  FCD-CURRENT-REC-LEN     PIC X(4) COMP-X.
           40  FCD-MIN-REC-LENGTH      PIC X(4) COMP-X.
           40  FCD-MAX-REC-LENGTH      PIC X(4) COMP-X.
           40  FCD-SESSION-ID          PIC X(4) COMP-X.
           40                          PIC X(24).
           40  FCD-RELADDR-OFFSET      PIC X(8) COMP-X.
           40  FCD-RELADDR             REDEFINES FCD-RELADDR-OFFSET
                                       PIC X(8) COMP-X.
           40  FCD-RELADDR-BIG         REDEFINES FCD-RELADDR-OFFSET
                                       PIC X(8) COMP-X.
           40  FCD-MAX-REL-KEY         PIC X(8) COMP-X.
           40  FCD-RELATIVE-KEY        PIC X(8) COMP-X.
           40  FCD-HANDLE              POINTER.
           40  FCD-HANDLE-NUM          REDEFINES FCD-HANDLE
                                       PIC X(4) COMP-X.
           40  FCD-RECORD-ADDRESS      POINTER.
           40  FCD-FILENAME-ADDRESS    POINTER.
           40  FCD-IDXNAME-ADDRESS     POINTER.
           40  FCD-INDEX-NAME          REDEFINES FCD-IDXNAME-ADDRESS
                                       POINTER.
           40  FCD-KEY-DEF-ADDRESS     POINTER.
           40  FCD-COL-SEQ-ADDRESS     POINTER.
           40  FCD-FILDEF-ADDRESS      POINTER.
           40  FCD-DFSORT-ADDRESS      POINTER.

      *> FCD-VERSION
           78  FCD--VERSION-NUMBER             VALUE 1.

      *> FCD-ORGANIZATION
           78  FCD--LINE-SEQUENTIAL-ORG        VALUE 0.
           78  FCD--SEQUENTIAL-ORG             VALUE 1.
           78  FCD--INDEXED-ORG                VALUE 2.
           78  FCD--RELATIVE-ORG               VALUE 3.
           78  FCD--DETERMINE-ORG              VALUE 255.

      *> FCD-ACCESS-MODE
           78  FCD--SEQUENTIAL-ACCESS          VALUE 0.
           78  FCD--DUP-PRIME-ACCESS           VALUE 1.
           78  FCD--RANDOM-ACCESS              VALUE 4.
           78  FCD--DYNAMIC-ACCESS             VALUE 8.
           78  FCD--STATUS-DEFINED             VALUE 128.

      *> FCD-OPEN-MODE
           78  FCD--OPEN-INPUT                 VALUE 0.
           78  FCD--OPEN-OUTPUT                VALUE 1.
           78  FCD--OPEN-I-O                   VALUE 2.
           78  FCD--OPEN-EXTEND                VALUE 3.
           78  FCD--OPEN-MAX                   VALUE 3.
           78  FCD--OPEN-CLOSED                VALUE 128.

      *> FCD-RECORDING-MODE
           78  FCD--RECMODE-FIXED              VALUE 0.
           78  FCD--RECMODE-VARIABLE           VALUE 1.

      *> FCD-OTHER-FLAGS
           78  FCD--LINE-ADVANCING             VALUE 1.
           78  FCD--MULTIPLE-REEL              VALUE 2.
           78  FCD--NODETECTLOCK               VALUE 4.
           78  FCD--GET-INFO                   VALUE 8.
           78  FCD--EXTERNAL-NAME              VALUE 16.
           78  FCD--NOT-OPTIONAL               VALUE 32.
           78  FCD--NODETECTLOCK-INPUT         VALUE 64.
           78  FCD--OPTIONAL-FILE              VALUE 128.
           78  FCD--SPECIAL-SEQUENTIAL         VALUE 131.

      *> FCD-LOCK-MODE
           78  FCD--EXCLUSIVE-BIT              VALUE 1.
           78  FCD--AUTO-LOCK-BIT              VALUE 2.
           78  FCD--MANUAL-LOCK-BIT            VALUE 4.
           78  FCD--SHARING-BITS               VALUE 6.
           78  FCD--RETRY-LOCK-BIT             VALUE 8.
           78  FCD--SKIP-LOCK-BIT              VALUE 16.
           78  FCD--RETRY-OPEN-BIT             VALUE 32.
           78  FCD--WRITELOCK-BIT              VALUE 64.
           78  FCD--MULTILOCK-BIT              VALUE 128.

      *> The rest are for other handlers: EXTFH reads none of them.

      *> FCD-FILE-FORMAT
           78  FCD--FORMAT-LIIV1               VALUE 0.
           78  FCD--FORMAT-CISAM               VALUE 1.
           78  FCD--FORMAT-LIIV2               VALUE 2.
           78  FCD--FORMAT-COBOL2              VALUE 3.
           78  FCD--FORMAT-IDX4                VALUE 4.
           78  FCD--FORMAT-BTRIEVE-ANSI        VALUE 5.
           78  FCD--FORMAT-BTRIEVE-NON-ANSI    VALUE 6.
           78  FCD--FORMAT-BIG                 VALUE 8.
           78  FCD--FORMAT-LEAFREC             VALUE 9.
           78  FCD--FORMAT-CST                 VALUE 10.
           78  FCD--FORMAT-MVS-PRINT           VALUE 11.
           78  FCD--FORMAT-HEAP                VALUE 14.
           78  FCD--FORMAT-ESDS                VALUE 15.
           78  FCD--MAX-FILE-FORMAT            VALUE 16.
           78  FCD--FORMAT-QSAMV               VALUE 255.

      *> FCD-DEVICE-FLAG
           78  FCD--DEV-NORMAL                 VALUE 0.
           78  FCD--DEV-DEVICE                 VALUE 1.
           78  FCD--DEV-STDIN                  VALUE 2.
           78  FCD--DEV-STDOUT                 VALUE 3.
           78  FCD--DEV-STDERR                 VALUE 4.
           78  FCD--DEV-BADNAME                VALUE 5.
           78  FCD--DEV-INPUT-PIPE             VALUE 6.
           78  FCD--DEV-OUTPUT-PIPE            VALUE 7.
           78  FCD--DEV-I-O-PIPE               VALUE 8.
           78  FCD--DEV-LIBRARY                VALUE 9.
           78  FCD--DEV-DISK-FILE              VALUE 10.
           78  FCD--DEV-NULL                   VALUE 11.
           78  FCD--DEV-DISK-REDIR             VALUE 12.
           78  FCD--DEV-NO-MAP                 VALUE 13.

      *> FCD-LOCK-ACTION
           78  FCD--GETLOCK                    VALUE 1.
           78  FCD--NOLOCK                     VALUE 2.
           78  FCD--IGNORELOCK                 VALUE 3.

      *> FCD-FLAGS-1
           78  FCD--FCD-DECL                   VALUE 1.
           78  FCD--CALL-XFHTRACE              VALUE 2.
           78  FCD--DONT-CALL-XFHTRACE         VALUE 4.
           78  FCD--NO-XFHNAME-MAPPING         VALUE 8.
           78  FCD--BYPASS-ESDS                VALUE 16.
           78  FCD--RETURN-KEY-ONLY            VALUE 32.
           78  FCD--ANSI-LINE-ADV              VALUE 64.
           78  FCD--MAINFRAME-COMPAT           VALUE 128.

      *> FCD-FLAGS-2
           78  FCD--CONVERT-DBSPACE            VALUE 1.

      *> FCD-MVS-FLAGS
           78  FCD--AMODE-24BIT                VALUE 1.
           78  FCD--AMODE-31BIT                VALUE 2.
           78  FCD--AMODE-BITS                 VALUE 3.
           78  FCD--FILE-IS-OUTDD              VALUE 4.
           78  FCD--FILE-IS-INDD               VALUE 8.
           78  FCD--FILE-IS-SYSPUNCH           VALUE 16.

      *> FCD-STATUS-TYPE
           78  FCD--CR-DELIMITER               VALUE 1.
           78  FCD--INSERT-NULLS               VALUE 2.
           78  FCD--INSERT-TABS                VALUE 4.
           78  FCD--MODIFY-WRITES              VALUE 6.
           78  FCD--REC-TERM-BIT               VALUE 8.
           78  FCD--NO-EXPAND-TABS             VALUE 16.
           78  FCD--NO-STRIP-SPACES            VALUE 32.
           78  FCD--NO-SPACE-FILL              VALUE 64.
           78  FCD--ANS85-STATUS               VALUE 128.

      *> FCD-TRANS-LOG
           78  FCD--SUPPRESS-ADV               VALUE 1.
           78  FCD--SLOW-READ                  VALUE 2.
           78  FCD--DAT-TERM-BIT               VALUE 4.
           78  FCD--NO-SEQ-CHECK               VALUE 8.
           78  FCD--EXPAND-POSITIONING-BIT     VALUE 16.
           78  FCD--NO-READ-SEMA               VALUE 32.
           78  FCD--ALLOW-INPUT-LOCKS          VALUE 64.
           78  FCD--OPEN-INPUT-SHARED          VALUE 128.

      *> FCD-LOCKTYPES
           78  FCD--NFS-FILE-LOCK-HP           VALUE 4.
           78  FCD--NFS-FILE-LOCK              VALUE 8.
           78  FCD--NFS-FILE-LOCKS             VALUE 12.
           78  FCD--SINGLE-OPEN                VALUE 16.
           78  FCD--SEPARATE-LOCK-FILE         VALUE 32.
           78  FCD--ALLOW-READERS              VALUE 64.
           78  FCD--INTERLANG-LOCKING          VALUE 128.

      *> FCD-FS-FLAGS
           78  FCD--FS-SERVER-BIT              VALUE 2.
           78  FCD--RECOVERY-RUN-B             VALUE 4.
           78  FCD--TRANSACTION-PROCESSING-BIT VALUE 128.

      *> FCD-CONFIG-FLAGS
           78  FCD--IGNORELOCK-BIT             VALUE 1.
           78  FCD--CALL-COBFSTATCONV          VALUE 2.
           78  FCD--BIGFILE-BIT                VALUE 16.
           78  FCD--SET-CRP-BIT                VALUE 32.
           78  FCD--RELATIVE-BIT               VALUE 64.
           78  FCD--WRITETHRU-BIT              VALUE 128.

      *> FCD-MISC-FLAGS
           78  FCD--CLOSED-WITH-LOCK           VALUE 1.
           78  FCD--EXTERNAL-FCD               VALUE 2.
           78  FCD--RECMODE-U                  VALUE 4.
           78  FCD--RECMODE-S                  VALUE 8.
           78  FCD--USAGE-UNKNOWN              VALUE 16.
           78  FCD--LOAD-ONTO-HEAP             VALUE 32.
           78  FCD--SET-IDXDATBUF              VALUE 64.
           78  FCD--MAINFRAME-HOSTFD           VALUE 128.

      *> FCD-CONFIG-FLAGS2
           78  FCD--RM-BEHAVIOUR               VALUE 1.
           78  FCD--CONVERT-TO-ASCII           VALUE 2.
           78  FCD--NO-KEY-CHECK               VALUE 4.
           78  FCD--NO-MIN-LEN-CHECK           VALUE 8.
           78  FCD--FILE-HAS-ADV-SPECIFIED     VALUE 16.
           78  FCD--FILE-HAS-WRITE-BEFORE      VALUE 32.
           78  FCD--FILE-HAS-WRITE-AFTER       VALUE 64.
           78  FCD--FILE-HAS-BEFORE-OR-AFTER   VALUE 96.
           78  FCD--FILE-IS-EBCDIC             VALUE 128.

      *> FCD-SHR2
           78  FCD--START-UNLOCK               VALUE 1.
           78  FCD--RETRY-TIME-BIT             VALUE 2.
           78  FCD--FILE-POINTER-BIT           VALUE 4.
           78  FCD--FILE-MAX-BIT               VALUE 8.
