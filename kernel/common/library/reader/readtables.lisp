;;; Readtables. One holds only its differences from the standard syntax: see src/read/readtable.rs.
;;;
;;; The entry of a character is nil if it is standard, another character whose standard syntax it
;;; has, or (handler . is-non-terminating). A handler is a character with a standard macro, a
;;; function, or a dispatch table: (has-the-letters-of-# (letter . function)...).
;;; Entries are never changed, so copies of a readtable share them.

(defvar *readtable* (standard-readtable))

;; A list of (key . function), for the functions that have been made to stand for standard syntax.
(defvar *%standard-readers* nil)

(defun standard-readtable () (new-instance '((readtable)) :upcase nil nil))

(defun readtablep (x)
  "Whether x is a readtable."
  (is-a x 'readtable))

(defun checked-readtable (x) (if (readtablep x) x (wrong-type x 'readtable)))
(defun designated-readtable (x) (if x (checked-readtable x) (standard-readtable)))

(defun ascii-entries (readtable) (slot readtable 'readtable 2))
(defun other-entries (readtable) (slot readtable 'readtable 3))

(defun readtable-case (readtable)
  "What reading does to the letters of a name: :upcase, :downcase, :preserve or :invert."
  (slot (checked-readtable readtable) 'readtable 1))

(defun (setf readtable-case) (mode readtable)
  (if (|memq| mode '(:upcase :downcase :preserve :invert))
      (set-slot (checked-readtable readtable) 'readtable 1 mode)
      (wrong-type mode '(member :upcase :downcase :preserve :invert))))

(defun copy-readtable (&optional (from *readtable*) to)
  "Copies a readtable, or the standard one for nil, into another or into a new one."
  (let ((from (designated-readtable from)) (to (designated-readtable to)))
    (setf (readtable-case to) (readtable-case from))
    (set-slot to 'readtable 2 (and (ascii-entries from) (copy-seq (ascii-entries from))))
    (set-slot to 'readtable 3 (other-entries from))
    to))

;; Never nil.
(defun syntax-entry (character readtable)
  (let ((code (char-code character)))
    (or (if (< code 128)
            (and (ascii-entries readtable) (svref (ascii-entries readtable) code))
            (cdr (|atsoc| character (other-entries readtable))))
        character)))

(defun with-entry (key entry entries)
  (cons (cons key entry) (|filter| entries (lambda (other) (not (eql (car other) key))))))

(defun set-syntax-entry (character readtable entry)
  (let ((entries (or (ascii-entries (checked-readtable readtable))
                     (set-slot readtable 'readtable 2 (make-array 128 :initial-element nil)))))
    (if (< (char-code character) 128)
        (setf (svref entries (char-code character)) entry)
        (set-slot readtable 'readtable 3 (with-entry character entry (other-entries readtable))))
    t))

(defun set-syntax-from-char (to from &optional (to-readtable *readtable*) from-readtable)
  "Gives a character the syntax that another has, by default in the standard readtable."
  (set-syntax-entry to to-readtable (syntax-entry from (designated-readtable from-readtable))))

;; (handler . is-non-terminating), or nil if it is not a macro character.
(defun macro-entry (character readtable)
  (let ((entry (syntax-entry character (designated-readtable readtable))))
    (cond ((consp entry) entry)
          ((eql entry #\#) '((t) . t))
          ((|memq| entry '(#\( #\) #\" #\' #\` #\, #\;)) (list entry)))))

;; The same function is given each time, since programs compare them.
(defun standard-reader (key function)
  (cdr (or (assoc key *%standard-readers*) (car (push (cons key function) *%standard-readers*)))))

(defun get-macro-character (character &optional (readtable *readtable*))
  "The function that a character calls when it is read, or nil. The second value says whether it
   can be inside a name."
  (let ((entry (macro-entry character readtable)))
    (if entry (values (handler-function (car entry)) (cdr entry)) (values nil nil))))

(defun handler-function (handler)
  (cond ((characterp handler)
         (standard-reader handler (lambda (stream character)
                                    (values-list (run-reader-macro handler stream character)))))
        ((consp handler) #'read-by-dispatch)
        (t handler)))

;; The function of every dispatching character. Called for any other, it does as # does.
(defun read-by-dispatch (stream character)
  (let ((handler (car (macro-entry character *readtable*))))
    (values-list (run-reader-macro (if (consp handler) handler #\#) stream character))))

(defun checked-reader (function)
  (if (or (functionp function) (symbolp function))
      function
      (wrong-type function '(or function symbol))))

(defun set-macro-character (character function &optional non-terminating-p (readtable *readtable*))
  "Makes a character call a function, with the stream and itself, when it is read."
  (let ((standard (car (rassoc function *%standard-readers*))))
    (set-syntax-entry character readtable
                      (cons (if (characterp standard) standard (checked-reader function))
                            (and non-terminating-p t)))))

(defun make-dispatch-macro-character (character &optional non-terminating-p (readtable *readtable*))
  "Makes a character like #, whose meaning depends on the one after it."
  (set-syntax-entry character readtable (cons (list nil) (and non-terminating-p t))))

(defun dispatch-entry (character readtable)
  (let ((entry (macro-entry character readtable)))
    (if (consp (car entry)) entry (error "~S is not a dispatching macro character" character))))

(defun get-dispatch-macro-character (character letter &optional (readtable *readtable*))
  "The function that a dispatching character calls when the letter follows it, or nil."
  (let* ((table (car (dispatch-entry character readtable)))
         (letter (char-upcase letter))
         (own (|atsoc| letter (cdr table))))
    (cond (own (cdr own))
          ((and (car table) (char< letter #\Rubout) (find letter "|+-=#'\\(*:BOXR.ACPS<"))
           (standard-reader (char-code letter)
                            (lambda (stream written number)
                              (values-list (run-sharp-macro letter stream number))))))))

(defun set-dispatch-macro-character (character letter function &optional (readtable *readtable*))
  "Makes a dispatching character call a function when the letter follows it. That is given the
   stream, the letter, and any number between the two characters."
  (let* ((entry (dispatch-entry character readtable)) (table (car entry)))
    (when (char<= #\0 letter #\9)
      (error "a digit cannot say what ~A means, since it would be read as a number" character))
    (set-syntax-entry character readtable
                      (cons (cons (car table)
                                  (with-entry (char-upcase letter) (checked-reader function)
                                              (cdr table)))
                            (cdr entry)))))
