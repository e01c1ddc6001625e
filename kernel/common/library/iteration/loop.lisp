;;; The loop macro, and its clauses other than for.
;;;
;;; The state of its parser is a hash table. :words holds what has not been parsed, and :bindings,
;;; :initially, :body and :finally each hold a part of the expansion, backwards.

(defmacro loop (&rest clauses)
  "Repeats its forms for ever, or follows clauses such as (loop for i below 5 collect (* i i))."
  (if (every #'consp clauses)
      `(do () (nil) ,@clauses)
      (let ((state (|mkhash|)) (first-time (temporary)))
        (|puthash| :words state clauses)
        (|puthash| :first-time state first-time)
        (let ((name (and (loop-takes state :named) (loop-next state))))
          (|puthash| :name state name)
          (|while| (|gethash| :words state) (loop-clause state))
          (loop-expansion state name first-time)))))

(defun loop-expansion (state name first-time)
  (let ((again (temporary)))
    `(block ,name
       (let* (,@(loop-part state :bindings) (,first-time t))
         (tagbody
            ,@(loop-part state :initially)
            ,again
            ,@(loop-part state :body)
            (setq ,first-time nil)
            (go ,again)
            end-of-loop)
         ,@(loop-part state :finally)
         ,(|gethash| :result state)))))

(defmacro loop-finish ()
  "Ends the loop round it, as if it had run out."
  `(go end-of-loop))

(defun loop-part (state part) (|reverse| (|gethash| part state)))

(defun loop-add (state part form) (|puthash| part state (cons form (|gethash| part state))))

;; Binds a new variable round the loop, and gives its name.
(defun loop-hold (state form)
  (let ((name (temporary)))
    (loop-add state :bindings (list name form))
    name))

(defun loop-next (state)
  (let ((words (or (|gethash| :words state) (fail "loop: the last clause is not finished"))))
    (|puthash| :words state (cdr words))
    (car words)))

;; If the next word is one of these, as a keyword, takes it and gives that.
(defun loop-takes (state &rest keywords)
  (let* ((word (car (|gethash| :words state)))
         (keyword (and word (symbolp word) (car (member (keyword-named word) keywords)))))
    (when keyword (loop-next state))
    keyword))

(defun loop-forms (state)
  (let ((forms (list (loop-next state))))
    (|while| (consp (car (|gethash| :words state))) (push (loop-next state) forms))
    `(progn ,@(|reverse| forms))))

(defun loop-exit (state form) `(return-from ,(|gethash| :name state) ,form))

(defun loop-clause (state)
  (flet ((add (form) (loop-add state :body form)))
    (case (loop-takes state :for :as :with :repeat :while :until :always :never :thereis
                      :initially :finally)
      ((:for :as) (add (loop-for state)))
      (:with (loop-with state))
      (:repeat (let ((left (loop-hold state (loop-next state))))
                 (add `(if (> ,left 0) (setq ,left (1- ,left)) (loop-finish)))))
      (:while (add `(unless ,(loop-next state) (loop-finish))))
      (:until (add `(when ,(loop-next state) (loop-finish))))
      (:always (|puthash| :result state t)
       (add `(unless ,(loop-next state) ,(loop-exit state nil))))
      (:never (|puthash| :result state t)
       (add `(when ,(loop-next state) ,(loop-exit state nil))))
      (:thereis (let ((value (temporary)))
                  (add `(let ((,value ,(loop-next state)))
                          (when ,value ,(loop-exit state value))))))
      (:initially (loop-add state :initially (loop-forms state)))
      (:finally (loop-add state :finally (loop-forms state)))
      (t (add (loop-action state nil))))))

(defun loop-with (state)
  (let ((assignments nil))
    (|while| (or (null assignments) (loop-takes state :and))
      (let* ((pattern (loop-next state)) (type (loop-type state)))
        (push (cons pattern
                    (loop-hold state (if (loop-takes state :=) (loop-next state) (and type 0))))
              assignments)))
    (dolist (assignment (|reverse| assignments))
      (dolist (binding (loop-parts (car assignment) (cdr assignment)))
        (loop-add state :bindings binding)))))

;; Passes over a type, and says whether it was a number's.
(defun loop-type (state)
  (if (loop-takes state :of-type)
      (member (loop-next state) '(fixnum integer number))
      (loop-takes state :fixnum :float)))

;; A (variable form) for each variable of a pattern.
(defun loop-parts (pattern form)
  (cond ((null pattern) nil)
        ((atom pattern) (list (list (check-parameter pattern) form)))
        (t (append (loop-parts (car pattern) `(car ,form))
                   (loop-parts (cdr pattern) `(cdr ,form))))))

;; A clause that can be conditional. `it` is the variable that holds the test's value, if any.
(defun loop-action (state it)
  (let ((word (loop-takes state :do :doing :return :when :if :unless :collect :collecting
                          :append :appending :nconc :nconcing :sum :summing :count :counting
                          :maximize :maximizing :minimize :minimizing)))
    (flet ((operand () (if (and it (loop-takes state :it)) it (loop-next state))))
      (case word
        ((nil) (fail (|concat| "loop: no clause starts with " (object-text (loop-next state) t))))
        ((:do :doing) (loop-forms state))
        (:return (loop-exit state (operand)))
        ((:when :if :unless) (loop-conditional state (eq word :unless)))
        (t (loop-accumulation state word (operand)))))))

(defun loop-conditional (state is-negated)
  (let* ((it (temporary))
         (test (loop-next state))
         (then (loop-actions state it))
         (else (and (loop-takes state :else) (loop-actions state it))))
    (loop-takes state :end)
    `(let ((,it ,test)) ,(if is-negated `(if ,it ,else ,then) `(if ,it ,then ,else)))))

(defun loop-actions (state it)
  (let ((action (loop-action state it)))
    (if (loop-takes state :and) `(progn ,action ,(loop-actions state it)) action)))

;; Gives (variable . last cons), making them if this is the first clause to use that variable.
(defun loop-accumulator (state initial)
  (let ((name (and (loop-takes state :into) (loop-next state))))
    (loop-type state)
    (or (cdr (assoc name (|gethash| :accumulators state)))
        (let ((variable (or name (|puthash| :result state (temporary)))))
          (loop-add state :bindings (list variable initial))
          (cdar (loop-add state :accumulators (list* name variable (loop-hold state nil))))))))

(defun loop-accumulation (state word form)
  (destructuring-bind (variable . last)
      (loop-accumulator state (and (member word '(:sum :summing :count :counting)) 0))
    (let ((new (temporary)))
      (flet ((join (list new-last)
               `(let ((,new ,list))
                  (when ,new
                    (if ,last (rplacd ,last ,new) (setq ,variable ,new))
                    (setq ,last ,new-last))))
             (extreme (function)
               `(let ((,new ,form)) (setq ,variable (,function (or ,variable ,new) ,new)))))
        (case word
          ((:collect :collecting) (join `(list ,form) new))
          ((:append :appending) (join `(copy-list ,form) `(|lastpair| ,new)))
          ((:nconc :nconcing) (join form `(|lastpair| ,new)))
          ((:sum :summing) `(setq ,variable (+ ,variable ,form)))
          ((:count :counting) `(when ,form (setq ,variable (1+ ,variable))))
          ((:maximize :maximizing) (extreme `max))
          (t (extreme `min)))))))
