;;; Characters and strings.

(list (char-code #\A) (code-char 97) (char-code (char-upcase #\é)) (char-downcase #\A) (character "x"))
;=> (65 #\a 201 #\a #\x)
(list (alpha-char-p #\a) (alpha-char-p #\1) (alphanumericp #\1) (upper-case-p #\A) (lower-case-p #\A) (both-case-p #\-))
;=> (T NIL T T NIL NIL)
(list (digit-char-p #\7) (digit-char-p #\a) (digit-char-p #\a 16) (digit-char 7) (digit-char 11 16) (digit-char 10))
;=> (7 NIL 10 #\7 #\B NIL)
(list (char= #\a #\a #\a) (char/= #\a #\b) (char< #\a #\b #\c) (char>= #\a #\b) (char-equal #\a #\A) (char-lessp #\a #\B))
;=> (T T T NIL T T)
(char= #\a 1)
;=> error
(list (characterp #\a) (characterp "a") (eq #\a #\a) (symbolp #\a) (atom #\a) (graphic-char-p #\Newline))
;=> (T NIL T NIL T NIL)
(list (string 'abc) (string #\a) (string "s") (string :k) (string nil))
;=> ("ABC" "a" "s" "K" "NIL")
(string 5)
;=> error
(list (char "abc" 0) (schar "abc" 2) (aref "λx" 1))
;=> (#\a #\c #\x)
(char "abc" 3)
;=> error
(list (string-upcase "aB c") (string-downcase 'abc) (string-capitalize "hello wORLD, it's 2x") (string-upcase "abc" :end 1))
;=> ("AB C" "abc" "Hello World, It'S 2x" "Abc")
(list (string-trim " " "  a b ") (string-left-trim "ab" "abcab") (string-right-trim '(#\b) "abb") (string-trim "()" "()"))
;=> ("a b" "cab" "a" "")
(list (string= "a" "a") (string= "a" "A") (string= 'a "A") (string-equal "a" "A") (string= "abc" "b" :start1 1 :end1 2))
;=> (T NIL T T T)
(list (string< "abc" "abd") (string< "b" "a") (string< "a" "ab") (string> "b" "a") (string<= "a" "a") (string/= "a" "a"))
;=> (2 NIL 1 0 1 NIL)
(list (string-lessp "a" "B") (string-greaterp "a" "B") (string-not-equal "ab" "AC") (string>= "b" "b"))
;=> (0 NIL 1 1)
(let ((s (copy-seq "cat"))) (setf (char s 0) #\b (aref s 2) #\g) (list s (stringp s) (equal s "bag") (string= s "bag")))
;=> ("bag" T T T)
(let ((s (make-string 2 :initial-element #\a))) (list (concatenate 'string s "b") (length s) (intern s) (format nil s)))
;=> ("aab" 2 |aa| "aa")
(setf (char (make-string 1) 0) 5)
;=> error
(let ((s (make-array 0 :element-type 'character :adjustable t :fill-pointer 0))) (dotimes (i 9 s) (vector-push-extend (digit-char i) s)))
;=> "012345678"
(nstring-upcase (copy-seq "abc"))
;=> "ABC"
(list (stringp "a") (stringp 'a) (vectorp "a") (arrayp "a") (stringp (vector #\a)))
;=> (T NIL T T NIL)

;; A string beyond ASCII is indexed by character, in any order.
(let ((text (format nil "~{é~A~}" (loop for n below 40 collect n))))
  (map 'list (lambda (index) (char-code (char text index))) '(0 50 51 49 109 3 70 69 108)))
;=> (233 233 50 57 57 49 54 50 51)
(mapcar #'char-code '(#\vt #\Soh #\US))
;=> (11 1 31)
