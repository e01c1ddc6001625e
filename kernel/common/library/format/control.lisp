;;; The directives of format that choose, repeat and stop.

(defun format-jump (directive parameters stream cursor)
  (if (directive-at-sign directive)
      (go-to-argument cursor (or (car parameters) 0))
      (skip-arguments cursor (* (if (directive-colon directive) -1 1) (or (car parameters) 1)))))

(defun format-recursively (directive parameters stream cursor)
  (let ((control (next-argument cursor)))
    (run-control control stream
                 (if (directive-at-sign directive)
                     cursor
                     (cursor-over (next-argument cursor) nil)))))

(defun format-escape (directive parameters stream cursor)
  (and (should-escape directive parameters cursor) directive))

;; With a colon, it is the sublists of the ~:{ round it that must have run out.
(defun should-escape (directive parameters cursor)
  (let ((a (first parameters)) (b (second parameters)) (c (third parameters)))
    (cond (c (if (characterp c) (char<= a b c) (<= a b c)))
          (b (eql a b))
          (a (eql a 0))
          ((directive-colon directive)
           (null (cursor-left (or (cursor-outer cursor) (format-error "~:^ belongs inside ~:{")))))
          (t (null (cursor-left cursor))))))

(defun format-choice (directive parameters stream cursor)
  (run-format (chosen-items directive (car parameters) cursor) stream cursor))

(defun chosen-items (directive index cursor)
  (let ((clauses (directive-clauses directive)))
    (clause-items
     (cond ((directive-colon directive)
            (if (next-argument cursor) (second clauses) (first clauses)))
           ((not (directive-at-sign directive))
            (numbered-clause clauses (or index (next-argument cursor))))
           ((car (cursor-left cursor)) (first clauses))
           (t (next-argument cursor) nil)))))

;; The clause after a ~:; is the default.
(defun numbered-clause (clauses index)
  (cond ((not (integerp index)) (wrong-type index 'integer))
        ((or (null clauses) (eql index 0)) (first clauses))
        ((directive-colon (clause-end (first clauses))) (second clauses))
        (t (numbered-clause (cdr clauses) (1- index)))))

;; A clause that is empty takes a control from the arguments. One that ends in ~:} is run at least
;; once.
(defun format-iteration (directive parameters stream cursor)
  (let* ((limit (car parameters))
         (clause (car (directive-clauses directive)))
         (control (and (null (clause-items clause)) (next-argument cursor)))
         (items (or (clause-items clause) (and (not (functionp control)) (parse-format control))))
         (source (if (directive-at-sign directive) cursor (cursor-over (next-argument cursor) nil)))
         (has-sublists (directive-colon directive))
         (is-forced (directive-colon (clause-end clause)))
         (round 0))
    (|while| (and (or (cursor-left source) (and is-forced (eq round 0)))
                  (or (null limit) (< round limit)))
      (let* ((inner (if has-sublists (sublist-cursor source) source))
             (escape (if (functionp control)
                         (run-control control stream inner)
                         (run-format items stream inner))))
        (setq round (1+ round))
        (when (and escape (or (not has-sublists) (directive-colon escape))) (setq limit 0))))))

(defun sublist-cursor (source)
  (cursor-over (and (cursor-left source) (next-argument source)) source))
