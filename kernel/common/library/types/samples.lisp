;;; Samples for subtypep: one of each sort of object that some parsed types can tell apart.
;;;
;;; A sample is (object x), or else describes a new object, which no member type can list:
;;;
;;;   (range number)              a float that is about so big
;;;   (cons sample sample)        (complex sample sample)
;;;   (array is-simple element-type dimensions)
;;;   (class class nil)           a direct instance
;;;   (class class t)             an instance of a subclass that is yet to be defined
;;;   (other)                     something of a kind that no leaf mentions

(defun type-samples (trees)
  (let ((leaves (type-leaves (cons 'or trees) nil)))
    (append '((other))
            (mapcan #'class-samples (leaves-of-kind 'class leaves))
            (mapcan #'object-samples (leaves-of-kind 'member leaves))
            (and (leaves-of-kind 'range leaves) (number-samples (numbers-mentioned leaves)))
            (array-samples (leaves-of-kind 'array leaves))
            (cons-samples (leaves-of-kind 'cons leaves))
            (complex-samples (leaves-of-kind 'complex leaves)))))

(defun leaves-of-kind (kind leaves)
  (|filter| leaves (lambda (leaf) (eq (car leaf) kind))))

(defun object-sample (x) (list 'object x))

(defun object-samples (leaf) (mapcar #'object-sample (cdr leaf)))

(defun class-samples (leaf)
  (list (list 'class (cadr leaf) nil) (list 'class (cadr leaf) t)))

(defun numbers-mentioned (leaves)
  (let ((numbers (list 0)))
    (dolist (leaf leaves numbers)
      (dolist (part (case (car leaf) (range (cddr leaf)) (member (cdr leaf))))
        (let ((number (if (and (consp part) (eq (car leaf) 'range)) (car part) part)))
          (when (realp number) (setq numbers (adjoin (rational number) numbers))))))))

;; An integer, a ratio and a float at each of the points and on each side of it.
(defun number-samples (points)
  (let ((step 1/2) (samples (list (object-sample -0.0))))
    ;; A step is so small that it reaches no other point, and no integer.
    (dolist (point points) (setq step (/ step (denominator point))))
    (dolist (point points samples)
      (let ((whole (floor point)) (below (- point step)) (above (+ point step)))
        (dolist (number (list point below above (1- whole) whole (1+ whole)))
          (setq samples (cons (object-sample number) samples)))
        (when (<= (abs point) most-positive-double-float)
          (setq samples (cons (object-sample (float point)) samples)))
        (dolist (number (list below above))
          (when (<= (abs number) most-positive-double-float)
            (setq samples (cons (list 'range number) samples))))))))

(defun array-samples (leaves)
  (let ((element-types (list :other)) (shapes (list :other)) (samples nil))
    (dolist (leaf leaves)
      (unless (or (eq (third leaf) '*) (|member| (third leaf) element-types))
        (setq element-types (cons (third leaf) element-types)))
      (unless (eq (fourth leaf) '*) (setq shapes (with-shape (fourth leaf) shapes))))
    (dolist (element-type (and leaves element-types) samples)
      (dolist (shape shapes)
        (setq samples (list* (list 'array t element-type shape)
                             (list 'array nil element-type shape)
                             samples))))))

;; Adds a pattern of dimensions, and what it has in common with each of the others. In a sample,
;; a * is a size that no type mentions.
(defun with-shape (pattern shapes)
  (dolist (other (cons pattern shapes) shapes)
    (when (and (listp other) (= (length other) (length pattern)))
      (let ((both (mapcar (lambda (a b) (if (eq a '*) b a)) pattern other)))
        (unless (|member| both shapes) (setq shapes (cons both shapes)))))))

;; Drops those that the trees cannot tell from another, so that pairs of samples stay few.
(defun distinct-samples (trees)
  (let ((seen nil) (samples nil))
    (dolist (sample (type-samples trees) samples)
      (let ((verdicts (mapcar (lambda (tree) (sample-verdict sample tree nil)) trees)))
        (unless (|member| verdicts seen)
          (setq seen (cons verdicts seen) samples (cons sample samples)))))))

(defun paired-samples (kind lefts rights)
  (mapcan (lambda (left) (mapcar (lambda (right) (list kind left right)) rights)) lefts))

(defun cons-samples (leaves)
  (and leaves
       (paired-samples 'cons
                       (distinct-samples (mapcar #'second leaves))
                       (distinct-samples (mapcar #'third leaves)))))

;; The parts of a complex number are both rational, or both floats.
(defun complex-samples (leaves)
  (and leaves
       (let* ((kinds '((range rational * *) (range float * *)))
              (samples (distinct-samples (append kinds (mapcar #'second leaves)))))
         (mapcan (lambda (kind)
                   (let ((parts (|filter| samples (lambda (part) (sample-verdict part kind nil)))))
                     (paired-samples 'complex parts parts)))
                 kinds))))
