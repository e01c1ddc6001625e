;;; Pathnames, files and dates.

(defun path-parts (file) (list (pathname-directory file) (pathname-name file) (pathname-type file)))
;=> PATH-PARTS
(mapcar #'path-parts '("" "/" "a" "/a/b.c" "a/b/" ".profile" "a.tar.gz" "*.lisp" "**/*.*"))
;=> ((NIL NIL NIL) ((:ABSOLUTE) NIL NIL) (NIL "a" NIL) ((:ABSOLUTE "a") "b" "c") ((:RELATIVE "a" "b") NIL NIL) (NIL ".profile" NIL) (NIL "a.tar" "gz") (NIL :WILD "lisp") ((:RELATIVE :WILD-INFERIORS) :WILD :WILD))
(list #p"games/snake.lisp" (princ-to-string #p"a/b.c") (pathnamep "a") (type-of #p"a"))
;=> (#P"games/snake.lisp" "a/b.c" NIL PATHNAME)
(list (file-namestring "/a/b.c") (directory-namestring "/a/b.c") (enough-namestring "/a/b/c.d" "/a/"))
;=> ("b.c" "/a/" "b/c.d")
(make-pathname :directory '(:relative "maps") :name "cave" :type "txt")
;=> #P"maps/cave.txt"
(make-pathname :type "bak" :defaults "/a/b.c")
;=> #P"/a/b.bak"
(make-pathname :name "CAVE" :case :common)
;=> #P"cave"
(make-pathname :name 5)
;=> error
(list (merge-pathnames "b/c" "/a/x.y") (merge-pathnames "/b/" "/a/x.y"))
;=> (#P"/a/b/c.y" #P"/b/x.y")
(merge-pathnames (make-pathname :directory '(:relative :back "c")) "/a/b/")
;=> #P"/a/c/"
(list (equal #p"/a/b.c" (merge-pathnames "b.c" "/a/")) (equal #p"a" #p"b"))
;=> (T NIL)
(let ((table (make-hash-table :test 'equal))) (setf (gethash #p"/a/b" table) 1) (values (gethash (merge-pathnames "b" "/a/") table)))
;=> 1
(multiple-value-list (parse-namestring "a/b.." nil #p"" :end 3))
;=> (#P"a/b" 3)
(mapcar (lambda (file) (and (wild-pathname-p file) t)) '("a" "*.b" "a/*/b" "a*b"))
;=> (NIL T T T)
(mapcar (lambda (file) (and (pathname-match-p file "/a/**/x*.l?sp") t)) '("/a/x.lisp" "/a/b/c/xy.lisp" "/b/x.lisp" "/a/y.lisp"))
;=> (T T NIL NIL)
(translate-pathname "/src/a/b/main.c" "/src/**/*.c" "/obj/**/*.o")
;=> #P"/obj/a/b/main.o"
(translate-pathname "/old-cave.txt" "/old-*.txt" "/new-*.map")
;=> #P"/new-cave.map"
(translate-pathname "/level-1/a.map" "/level-*/*.map" "/saved-*/*.old")
;=> #P"/saved-1/a.old"
(handler-case (pathname 5) (type-error (e) (type-error-datum e)))
;=> 5
(progn (setf (logical-pathname-translations "corpus") '(("maps;*.*.*" "/data/*.*") ("**;*.*.*" "/game/**/*.*"))) nil)
;=> NIL
(list (path-parts "corpus:a;b.c") (type-of (pathname "corpus:a")) (namestring (pathname "corpus:;a;b.c.3")))
;=> (((:ABSOLUTE "A") "B" "C") LOGICAL-PATHNAME "CORPUS:;A;B.C.3")
(mapcar (lambda (file) (namestring (translate-logical-pathname file))) '("corpus:maps;cave.txt" "corpus:a;b;c.lisp"))
;=> ("/data/cave.txt" "/game/a/b/c.lisp")
(handler-case (logical-pathname "a.b") (type-error () :refused))
;=> :REFUSED

(defun write-text (file text) (with-open-file (s file :direction :output :if-exists :supersede) (write-string text s)))
;=> WRITE-TEXT
(progn (ensure-directories-exist "corpus-files/inner/") (nth-value 1 (ensure-directories-exist "corpus-files/x.txt")))
;=> NIL
(progn (write-text "corpus-files/a.txt" "one") (write-text "corpus-files/b.dat" "") (write-text "corpus-files/inner/c.txt" ""))
;=> ""
(mapcar #'file-namestring (directory "corpus-files/*.txt"))
;=> ("a.txt")
(mapcar #'file-namestring (directory "corpus-files/**/*.txt"))
;=> ("a.txt" "c.txt")
(mapcar (lambda (folder) (last (pathname-directory folder))) (directory "corpus-files/*/"))
;=> (("inner"))
(list (probe-file "corpus-files/none") (pathname-name (probe-file "corpus-files/inner")) (integerp (file-write-date "corpus-files/a.txt")))
;=> (NIL NIL T)
(file-namestring (rename-file "corpus-files/a.txt" "d"))
;=> "d.txt"
(handler-case (truename "corpus-files/a.txt") (file-error (e) (pathname-name (file-error-pathname e))))
;=> "a"
(handler-case (open "corpus-files/*.txt") (file-error () :wild))
;=> :WILD
(handler-case (open "corpus-files/none/a" :direction :output) (file-error () :no-folder))
;=> :NO-FOLDER
(list (open "corpus-files/d.txt" :direction :output :if-exists nil) (open "corpus-files/none" :if-does-not-exist nil) (open-stream-p (open "corpus-files/d.txt" :direction :probe)))
;=> (NIL NIL NIL)
(with-open-file (s "corpus-files/d.txt" :direction :io :if-exists :overwrite) (write-char #\O s) (file-position s 0) (values (read-line s)))
;=> "One"
(with-open-file (s "corpus-files/d.txt" :direction :io :if-exists :append) (format s "~%(two λ)") (file-position s 4) (list (read s) (file-length s)))
;=> ((TWO Λ) 12)
(defun through-file (type items) (with-open-file (s "corpus-files/b.dat" :direction :output :if-exists :supersede :element-type type) (write-sequence items s)) (with-open-file (s "corpus-files/b.dat" :element-type type) (cons (file-length s) (loop for item = (read-byte s nil) while item collect item))))
;=> THROUGH-FILE
(list (through-file '(signed-byte 16) '(-32768 -1 258)) (through-file 'bit #*101) (through-file '(integer 0 100000) '(99999)))
;=> ((3 -32768 -1 258) (3 1 0 1) (1 99999))
(through-file '(signed-byte 8) '(200))
;=> error
(progn (with-open-file (s "corpus-files/b.dat" :direction :output :if-exists :supersede :external-format :latin-1) (write-string "café" s)) (with-open-file (s "corpus-files/b.dat" :external-format :latin-1) (list (file-length s) (read-line s))))
;=> (4 "café")
(with-open-file (s "corpus-files/d.txt") (list (typep s 'file-stream) (pathname-name s) (stream-element-type s) (listen s)))
;=> (T "d" CHARACTER T)
(mapcar #'delete-file '("corpus-files/b.dat" "corpus-files/d.txt" "corpus-files/inner/c.txt"))
;=> (T T T)

(multiple-value-list (decode-universal-time 4007184109 0))
;=> (49 41 10 25 12 2026 4 NIL 0)
(multiple-value-list (decode-universal-time 0 5))
;=> (0 0 19 31 12 1899 6 NIL 5)
(list (encode-universal-time 0 0 0 29 2 2000 0) (encode-universal-time 1 2 3 1 3 2100 -11/2))
;=> (3160771200 6316522321)
(encode-universal-time 0 0 0 1 13 2000 0)
;=> error
