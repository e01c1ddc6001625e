;;; The variables that control printing.

(defvar *print-array* t)
(defvar *print-base* 10)
(defvar *print-case* :upcase)
(defvar *print-circle* nil)
(defvar *print-escape* t)
(defvar *print-gensym* t)
(defvar *print-length* nil)
(defvar *print-level* nil)
(defvar *print-lines* nil)
(defvar *print-miser-width* nil)
(defvar *print-pprint-dispatch* (new-dispatch-table nil))
(defvar *print-pretty* t)
(defvar *print-radix* nil)
(defvar *print-readably* nil)
(defvar *print-right-margin* nil)

;; How many lists, arrays and structures are round what is being printed.
(defvar *%print-depth* 0)

;; What *print-circle* has found out, while an object is printed. See sharing.lisp.
(defvar *%sharing* nil)

;; An object whose label has just been seen to, so that a logical block for it adds no other.
(defvar *%just-labelled* nil)

;; Whether any dispatch table has ever had an entry.
(defvar *%has-dispatch-entries* nil)

;; An entry (stream . line breaker) for each stream that a logical block is open on.
(defvar *%pretty-streams* nil)
