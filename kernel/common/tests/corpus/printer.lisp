;;; The printer's variables.

(mapcar (lambda (base) (write-to-string '(10 -1/3 1.5) :base base :radix t)) '(2 8 10 16 3))
;=> ("(#b1010 #b-1/11 1.5)" "(#o12 #o-1/3 1.5)" "(10. #10r-1/3 1.5)" "(#xA #x-1/3 1.5)" "(#3r101 #3r-1/10 1.5)")
(mapcar (lambda (case) (write-to-string '(two-words :key 1st |Mixed|) :case case))
  '(:upcase :downcase :capitalize))
;=> ("(TWO-WORDS :KEY 1ST |Mixed|)" "(two-words :key 1st |Mixed|)" "(Two-Words :Key 1st |Mixed|)")
(list (write-to-string '#:g :gensym nil) (write-to-string '#:g :gensym nil :readably t))
;=> ("G" "#:G")
(write-to-string '(1 (2 (3 (4))) 5 6) :level 2 :length 3)
;=> "(1 (2 #) 5 ...)"
(write-to-string '(1 (2 (3 (4))) 5 6) :level 2 :length 3 :readably t)
;=> "(1 (2 (3 (4))) 5 6)"
(write-to-string #2a((1 2 3) (4 5 6) (7 8 9)) :length 2)
;=> "#2A((1 2 ...) (4 5 ...) ...)"
(list (subseq (write-to-string #(1 2) :array nil) 0 2) (write-to-string "text" :array nil))
;=> ("#<" "\"text\"")
(let ((text (copy-seq "a")) (name '#:g))
  (write-to-string (list text name text name 1 1 'b 'b) :circle t))
;=> "(#1=\"a\" #2=#:G #1# #2# 1 1 B B)"
(let ((list (list 1 2 3)))
  (write-to-string (nconc list (cdr list)) :circle t))
;=> "(1 . #1=(2 3 . #1#))"
(let ((vector (vector 1 2)))
  (setf (aref vector 1) vector)
  (write-to-string vector :circle t))
;=> "#1=#(1 #1#)"
(defstruct (crate (:print-object (lambda (crate stream)
                                   (format stream "[~S]" (crate-load crate)))))
  load secret)
;=> CRATE
(let* ((part (list 1)) (crate (make-crate :load (list part) :secret part)))
  (push crate (crate-load crate))
  (write-to-string crate :circle t))
;=> "#1=[(#1# (1))]"
(format nil "ab~A" (list (make-crate :load 1)))
;=> "ab([1])"
(defstruct pair-of left right)
;=> PAIR-OF
(write-to-string (make-pair-of :left '((1)) :right 2) :length 1 :level 2)
;=> "#S(PAIR-OF :LEFT (#) ...)"
(let* ((bytes (make-array 2 :element-type '(unsigned-byte 8) :initial-contents '(1 2)))
       (copy (read-from-string (write-to-string bytes :readably t))))
  (list copy (array-element-type copy)))
;=> (#(1 2) (UNSIGNED-BYTE 8))
(array-dimensions (read-from-string (write-to-string (make-array '(0 3)) :readably t)))
;=> (0 3)
(with-output-to-string (stream)
  (print-unreadable-object ((make-pair-of) stream :type t) (princ 1 stream)))
;=> "#<PAIR-OF 1>"
(write-to-string '(face grace |12| |1/2| a/b) :base 16)
;=> "(|FACE| GRACE |12| |1/2| |A/B|)"
(let ((*readtable* (copy-readtable nil)))
  (loop for case in '(:upcase :downcase :preserve :invert)
        do (setf (readtable-case *readtable*) case)
        collect (write-to-string '(|AB| |Ab| |ab|) :case :capitalize)))
;=> ("(Ab |Ab| |ab|)" "(|AB| |Ab| Ab)" "(AB Ab ab)" "(ab Ab AB)")
(list (write-to-string #0a7) (write-to-string #*1011 :length 1) (write-to-string #c(1 2)))
;=> ("#0A7" "#*1011" "#C(1 2)")
(handler-case (write-to-string #'car :readably t)
  (print-not-readable (condition) (eq (print-not-readable-object condition) #'car)))
;=> T
(let* ((state (make-random-state t))
       (copy (read-from-string (write-to-string state :readably t))))
  (= (random 1000000 state) (random 1000000 copy)))
;=> T
(let ((*print-readably* t)) (print-unreadable-object (1 *standard-output*)))
;=> error
(let ((*print-readably* t)) (princ-to-string "plain"))
;=> "plain"

;;; The pretty printer.

(write '(1 2 3 4 5 6 7 8 9 10 11 12) :right-margin 12)
;=> prints "(1 2 3 4 5↵ 6 7 8 9 10↵ 11 12)", then (1 2 3 4 5 6 7 8 9 10 11 12)
(write '(1 2 3 4 5 6 7 8 9 10 11 12) :right-margin 12 :lines 2)
;=> prints "(1 2 3 4 5↵ 6 7 8 9 10 ..)", then (1 2 3 4 5 6 7 8 9 10 11 12)
(write-to-string (make-pair-of :left "a long string" :right #(1 2 3)) :right-margin 30 :miser-width nil)
;=> "#S(PAIR-OF↵   :LEFT \"a long string\"↵   :RIGHT #(1 2 3))"
(write-to-string #2a((100 200 300) (400 500 600)) :right-margin 20)
;=> "#2A((100 200 300)↵    (400 500 600))"
(write-to-string '(defun halve (n) (let ((half (/ n 2))) (when (integerp half) (print half) half)))
  :right-margin 30 :miser-width nil)
;=> "(DEFUN HALVE (N)↵  (LET ((HALF (/ N 2)))↵    (WHEN (INTEGERP HALF)↵      (PRINT HALF)↵      HALF)))"
(write-to-string '(if (plusp number) (list number number number) (cond ((f) 1) (t 2)))
  :right-margin 30 :miser-width nil)
;=> "(IF (PLUSP NUMBER)↵    (LIST NUMBER NUMBER↵          NUMBER)↵    (COND ((F) 1) (T 2)))"
(write-to-string '((let) (let . 1) (defun f . 2) (flet (1)) (do) (setq a) (case 1 2)) :right-margin 90)
;=> "((LET) (LET . 1) (DEFUN F . 2) (FLET (1)) (DO) (SETQ A) (CASE 1 2))"
(let ((*print-right-margin* 12))
  (pprint-linear nil '(one two three))
  (terpri)
  (pprint-fill nil '(one two three) nil))
;=> prints "(ONE↵ TWO↵ THREE)↵ONE TWO↵THREE", then NIL
(let ((*print-right-margin* 20) (*print-miser-width* nil))
  (pprint-tabular nil '(a bb ccc dddd e f g) t nil 6))
;=> prints "(A     BB    CCC↵ DDDD  E     F↵ G)", then NIL
(pprint-logical-block (nil nil :per-line-prefix ";; ")
  (princ "one")
  (pprint-indent :block 2)
  (pprint-newline :mandatory)
  (format t "two~%three"))
;=> prints ";; one↵;;   two↵;; three", then NIL
(loop for list in (list '(1 2 . 3) '(1 2 3 4) 5)
      do (let ((*print-length* 3))
           (pprint-logical-block (nil list :prefix "<" :suffix ">")
             (loop (pprint-exit-if-list-exhausted) (princ (pprint-pop)) (princ " ")))))
;=> prints "<1 2 . 3><1 2 3 ...>5", then NIL
(loop for width in '(nil 20)
      do (let ((*print-right-margin* 10) (*print-miser-width* width))
           (format t "~:<~W ~@_~:I~W ~_~W~:>~%" '(abc defg hijk))))
;=> prints "(ABC DEFG↵     HIJK)↵(ABC↵ DEFG↵ HIJK)↵", then NIL
(let ((*print-pprint-dispatch* (copy-pprint-dispatch nil)))
  (set-pprint-dispatch 'integer (lambda (stream n) (format stream "~R" n)))
  (set-pprint-dispatch '(eql 2) (lambda (stream n) (format stream "~@R" n)) 1)
  (list (prin1-to-string '(1 2 #(3))) (write-to-string 1 :pretty nil)
        (nth-value 1 (pprint-dispatch 1)) (nth-value 1 (pprint-dispatch 1 nil))))
;=> ("(one II #(three))" "1" T NIL)
(let ((list (list 1 2)))
  (write-to-string (nconc list list) :lines 1 :right-margin 12))
;=> "(1 2 1 2 1 ..)"
(defmacro with-crate ((name) &body body) `(let ((,name (make-crate))) ,@body))
;=> WITH-CRATE
(write-to-string '(with-crate (box) (print box) (prog (a) top (print (crate-load box)) (go top)))
  :right-margin 30)
;=> "(WITH-CRATE (BOX)↵  (PRINT BOX)↵  (PROG (A)↵   TOP↵    (PRINT (CRATE-LOAD BOX))↵    (GO TOP)))"
(write-to-string '`(defun ,name ,parameters (let ,bindings . ,body)) :right-margin 1000 :length 3)
;=> "`(DEFUN ,NAME ,PARAMETERS ...)"
(write-to-string '(loop for x in some-long-list when (evenp x) collect (list x x)) :right-margin 30)
;=> "(LOOP FOR X IN SOME-LONG-LIST↵      WHEN (EVENP X)↵      COLLECT (LIST X X))"
(handler-case (copy-pprint-dispatch 1)
  (type-error (condition) (typep 1 (type-error-expected-type condition))))
;=> NIL
(pprint-newline :sometimes)
;=> error

;;; More of format.

(format nil "~8E|~,2E|~10,3,2E|~,3,,2E|~,3,,-1E|~8,2,1,,'#E" 2.718281828 9.876 1234.6 1234.6 0.5 5e12)
;=> "2.718e+0|9.88e+0| 1.235e+03|12.35e+2|0.050e+1|########"
(format nil "~6E|~5E|~7E" -80.0 -5.8e-6 1234.0)
;=> "-8.e+1|-5.8e-6|1.23e+3"
(format nil "~G|~10,2G|~10,2G|~,3G" 1.5 12.5 1234.5 0.5)
;=> "1.5    |   13.    |   1.23e+3|0.500    "
(format nil "~$|~3,4$|~,,8,'*:$|~,,8@$|~,0$" 0.5 pi -7 1 0.25)
;=> "0.50|0003.142|-***7.00|   +1.00|.25"
(format nil "~3F|~4F|~,,2F|~3,2F|~3,1,,'*F|~6,2,,,'_@F" 1e-6 1.001 0.1 0.5 123.4 1.5)
;=> "0.0| 1.0|10.0|.50|***|_+1.50"
(format nil "~:@R ~R" 1999 (expt 10 30))
;=> "MDCCCCLXXXXVIIII one nonillion"
(format nil "~@(~A ~A~) ~:(~A~) ~(~:@(a~)B~)" "one TWO" 'three "it's 2nd-rate")
;=> "One two three It'S 2nd-Rate ab"
(format nil "a~(~&B~4TC~)")
;=> "a↵b   c"
(format nil "~10<a~;b~;c~>|~,,2<x~>|~8:@<mid~>")
;=> "a   b    c|x|  mid   "
(let ((*print-right-margin* 16)) (format nil "~@<Some words that ~A be filled in.~:@>" 'must))
;=> "Some words that↵MUST be filled↵in."
(format nil "~<[~;~@{~A~^ ~}~;]~:> ~:<~A~:>" '(1 2 . 3) 4)
;=> "[1 2 . 3] 4"
(format nil "~/pprint-linear/ ~:/cl:pprint-fill/" '(1 2) '(3 4))
;=> "1 2 (3 4)"
(format nil "~:{~A~:^, ~}" '((1) (2)))
;=> "1, 2"
(funcall (formatter "~A-~A") *standard-output* 1 2 3)
;=> prints "1-2", then (3)
(format nil "~@? ~A ~{~}" (formatter "<~A>") 1 2 (formatter "~A.") '(3 4))
;=> "<1> 2 3.4."
(let ((string (make-array 0 :element-type 'character :fill-pointer 0 :adjustable t)))
  (list (format string "~A" 12) string))
;=> (NIL "12")
(let ((control (copy-seq "~A")))
  (list (format nil control "x") (progn (setf (char control 1) #\S) (format nil control "x"))))
;=> ("x" "\"x\"")
(format nil "~{~
  ~}~,1F" nil -0.0)
;=> "-0.0"
(format nil "~<~W~>" 1)
;=> error
(format nil "~1,2%")
;=> error
(let ((marker (car '`(,a))))
  (eq marker (read-from-string (write-to-string marker :readably t))))
;=> T
