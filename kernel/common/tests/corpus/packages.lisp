;;; Packages and symbols. The forms depend on those before them, and the last clears up.

(package-name (defpackage :orchard (:use :cl) (:nicknames :trees) (:export #:apple #:pick) (:intern #:worm)))
;=> "ORCHARD"
(package-name (defpackage :market (:use :cl :orchard) (:shadow #:list) (:import-from :orchard #:worm)))
;=> "MARKET"
(list (eq (find-package "TREES") (find-package 'orchard)) (find-package :no-such-place) (packagep *package*))
;=> (T NIL T)
(mapcar (lambda (name) (nth-value 1 (find-symbol name :market))) '("APPLE" "WORM" "LIST" "CAR" "PEAR"))
;=> (:INHERITED :INTERNAL :INTERNAL :INHERITED NIL)
(list 'orchard:apple 'market::apple 'market::worm 'market::list 'cl:list 'keyword:list)
;=> (ORCHARD:APPLE ORCHARD:APPLE ORCHARD::WORM MARKET::LIST LIST :LIST)
(let ((*package* (find-package :market))) (prin1-to-string '(list market::list orchard:apple basket)))
;=> "(COMMON-LISP:LIST LIST APPLE COMMON-LISP-USER::BASKET)"
(sort (mapcar #'package-name (package-use-list :market)) #'string<)
;=> ("COMMON-LISP" "ORCHARD")
(list (mapcar #'package-name (package-used-by-list :orchard)) (package-shadowing-symbols :market))
;=> (("MARKET") (MARKET::LIST))
(let ((count 0)) (do-external-symbols (symbol :cl count) (when (eq (symbol-package symbol) (find-package :cl)) (incf count))))
;=> 978
(list (find-symbol "FORM-OR-END") (find-symbol "car") (find-symbol "FORWARD" :cl))
;=> (NIL NIL NIL)
(list (eq (intern "nil") nil) (symbol-name (intern "t")) (keywordp (intern ":ODD")) (symbol-name (intern "MOP:ODD")))
;=> (NIL "t" NIL "MOP:ODD")
(multiple-value-list (intern "STALL" :market))
;=> (MARKET::STALL NIL)
(multiple-value-list (intern "STALL" :market))
;=> (MARKET::STALL :INTERNAL)
(multiple-value-list (intern "TEST" :keyword))
;=> (:TEST :EXTERNAL)
(let ((stall (intern "STALL" :market))) (list (unintern stall :market) (symbol-package stall) (eq stall (intern "STALL" :market)) (unintern stall :market)))
;=> (T NIL NIL NIL)
(let ((stray (make-symbol "STRAY"))) (import stray :orchard) (export stray :orchard) (list stray (nth-value 1 (find-symbol "STRAY" :market))))
;=> (ORCHARD:STRAY :INHERITED)
(progn (unexport (find-symbol "STRAY" :orchard) :orchard) (multiple-value-list (find-symbol "STRAY" :market)))
;=> (NIL NIL)
(handler-case (import (make-symbol "APPLE") :market) (package-error () :conflict))
;=> :CONFLICT
(handler-case (export (intern "STALL" :orchard) :orchard) (package-error () :conflict))
;=> :CONFLICT
(handler-case (export 'basket :orchard) (package-error (c) (package-name (package-error-package c))))
;=> "ORCHARD"
(handler-case (make-package :trees) (package-error () :taken))
;=> :TAKEN
(progn (shadowing-import (make-symbol "PICK") :market) (eq (find-symbol "PICK" :market) 'orchard:pick))
;=> NIL
(progn (unintern (find-symbol "PICK" :market) :market) (find-symbol "PICK" :market))
;=> ORCHARD:PICK ; :INHERITED
(let (names) (do-external-symbols (symbol :orchard (sort names #'string<)) (push symbol names)))
;=> (ORCHARD:APPLE ORCHARD:PICK)
(with-package-iterator (next :orchard :external) (loop while (next) count t))
;=> 2
(handler-case (macroexpand '(defpackage :muddle (:intern "A") (:export "A"))) (program-error () :muddled))
;=> :MUDDLED
(handler-case (read-from-string "orchard:worm") (reader-error () :private))
;=> :PRIVATE
(handler-case (read-from-string "nowhere:worm") (reader-error () :missing))
;=> :MISSING
(progn (defun (setf orchard::size) (new x) (list :orchard new x)) (defun (setf market::size) (new x) (list :market new x)) nil)
;=> NIL
(list (setf (orchard::size 1) 2) (setf (market::size 1) 2))
;=> ((:ORCHARD 2 1) (:MARKET 2 1))
(let ((*package* (find-package :orchard))) (eval (read-from-string "(defstruct crate weight)")))
;=> ORCHARD::CRATE
(orchard::crate-weight (orchard::make-crate :weight 3))
;=> 3
(package-name (defpackage :shop (:use :cl) (:local-nicknames (:o :orchard))))
;=> "SHOP"
(let ((*package* (find-package :shop))) (read-from-string "o:apple"))
;=> ORCHARD:APPLE ; 7
(list (package-name (rename-package :shop :store '(:depot))) (package-nicknames :store) (find-package :shop))
;=> ("STORE" ("DEPOT") NIL)
(let ((symbol (gensym))) (setf (get symbol :a) 1 (get symbol :b) 2) (list (symbol-plist symbol) (get symbol :c 3)))
;=> ((:B 2 :A 1) 3)
(let ((symbol (gensym)) (plist (list :a 1 :b nil))) (setf (symbol-plist symbol) plist) (list (eq plist (symbol-plist symbol)) (get symbol :a) (get symbol :b 2)))
;=> (T 1 NIL)
(let ((symbol (gensym))) (setf (get symbol :a) 1) (setf (cadr (symbol-plist symbol)) 2) (get symbol :a))
;=> 2
(let ((symbol (gensym))) (setf (symbol-plist symbol) (list :a 1 :b 2 :a 3)) (list (not (remprop symbol :a)) (remprop symbol :c) (get symbol :a) (symbol-plist symbol)))
;=> (NIL NIL 3 (:B 2 :A 3))
(progn (setf (symbol-plist 'orchard::crate) nil) (list (symbol-plist 'orchard::crate) (typep (orchard::make-crate) 'orchard::crate)))
;=> (NIL T)
(let ((symbol (make-symbol "OLD"))) (set symbol 1) (setf (get symbol :a) 2) (let ((copy (copy-symbol symbol t))) (list copy (symbol-value copy) (symbol-plist copy) (boundp (copy-symbol symbol)))))
;=> (#:OLD 1 (:A 2) NIL)
(let ((*gensym-counter* 41) (*print-base* 2)) (mapcar #'symbol-name (list (gensym) (gensym "X") (gensym 7) (gensym))))
;=> ("G41" "X42" "G7" "G43")
(package-name (symbol-package (gentemp "T" :market)))
;=> "MARKET"
(let ((apple 'orchard:apple) (package (find-package :orchard))) (list (mapcar #'delete-package (list :store :market package package)) (package-name package) apple))
;=> ((T T T NIL) NIL #:APPLE)
