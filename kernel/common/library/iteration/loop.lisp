;;; The loop macro: its parser's state, and the shape of its expansion.
;;;
;;; The state is a hash table. :words holds what has not been parsed. Each of these holds a part of
;;; the expansion, backwards:
;;;
;;;   :bindings   round it all              :body     the other clauses
;;;   :initially  before the first round    :steps    what moves the drivers on
;;;   :head       the clauses that drive    :finally  after the last round

(defmacro loop (&rest clauses)
  "Repeats its forms for ever, or follows clauses such as (loop for i below 5 collect (* i i))."
  (if (|filter| clauses #'atom)
      (let ((state (|mkhash|)))
        (|puthash| :words state clauses)
        (|puthash| :name state (and (loop-takes state '(:named)) (loop-next state)))
        (|while| (|gethash| :words state) (loop-clause state))
        (loop-expansion state))
      (let ((again (temporary)))
        `(block nil (tagbody ,again ,@clauses (go ,again))))))

(defun loop-expansion (state)
  (let ((again (temporary)) (first-time (|gethash| :first-time state)))
    `(block ,(|gethash| :name state)
       (let* ,(loop-part state :bindings)
         (tagbody
            ,@(loop-part state :initially)
            ,again
            ,@(loop-part state :head)
            ,@(loop-part state :body)
            ,@(loop-part state :steps)
            ,@(and first-time `((setq ,first-time nil)))
            (go ,again)
            end-of-loop)
         ,@(loop-part state :finally)
         ,(|gethash| :result state)))))

(defmacro loop-finish ()
  "Ends the loop round it, as if it had run out."
  `(go end-of-loop))

(defun loop-part (state part) (|reverse| (|gethash| part state)))

(defun loop-add (state part form) (|puthash| part state (cons form (|gethash| part state))))

(defun loop-exit (state form) `(return-from ,(|gethash| :name state) ,form))

;; A loop has one kind of value of its own: a :list, a :total, an :extreme, or a truth.
(defun loop-gives (state kind form)
  (unless (eq kind (or (|gethash| :kind state) kind))
    (bad-program "loop: two clauses want to give it different kinds of value"))
  (|puthash| :kind state kind)
  (|puthash| :result state form))

;;; Words.

(defun loop-peek (state) (car (|gethash| :words state)))

(defun loop-next (state)
  (let ((words (or (|gethash| :words state) (bad-program "loop: the last clause is not finished"))))
    (|puthash| :words state (cdr words))
    (car words)))

;; If the next word has the name of one of the keywords, takes it and gives that.
(defun loop-takes (state keywords)
  (let* ((word (loop-peek state))
         (keyword (and word (symbolp word) (car (|memq| (keyword-named word) keywords)))))
    (when keyword (loop-next state))
    keyword))

(defun loop-wants (state keywords)
  (or (loop-takes state keywords)
      (bad-program "loop: expected ~{~A~^ or ~}, but got ~S" keywords (loop-next state))))

(defun loop-forms (state)
  (let ((forms (list (loop-next state))))
    (|while| (consp (loop-peek state)) (setq forms (cons (loop-next state) forms)))
    `(progn ,@(|reverse| forms))))

;;; Variables.

;; Binds a new variable round the loop, and gives its name.
(defun loop-hold (state form)
  (let ((name (temporary)))
    (loop-add state :bindings (list name form))
    name))

;; The user's variables wait for the end of their clause, since those joined by AND are parallel.
(defun loop-declare (state name form)
  (when (|memq| name (|gethash| :names state))
    (bad-program "loop: two clauses have the variable ~S" name))
  (loop-add state :names name)
  (loop-add state :waiting (list name form)))

(defun loop-bind-waiting (state)
  (|dolist| (binding (loop-part state :waiting)) (loop-add state :bindings binding))
  (|puthash| :waiting state nil))

;; A (variable form) for each variable of a pattern.
(defun loop-parts (pattern form)
  (cond ((null pattern) nil)
        ((atom pattern) (list (list pattern form)))
        (t (|append| (loop-parts (car pattern) `(car ,form))
                     (loop-parts (cdr pattern) `(cdr ,form))))))

;; Takes the type that may follow a variable. Only a pattern's can be a list without OF-TYPE.
(defun loop-type (state pattern)
  (and (|gethash| :words state)
       (or (loop-takes state '(:of-type))
           (|memq| (loop-peek state) '(fixnum float t nil))
           (and (consp pattern) (consp (loop-peek state))))
       (loop-next state)))

;; What a variable of a type starts as.
(defun loop-default (type)
  (let ((name (if (consp type) (car type) type)))
    (cond ((|memq| name '(float short-float single-float double-float long-float)) 0.0)
          ((|memq| name '(fixnum integer number real rational bit mod signed-byte unsigned-byte)) 0)
          ((|memq| name '(nil t)) nil)
          ((subtypep type 'float) (and (typep 0.0 type) 0.0))
          ((subtypep type 'number) 0))))
