;;; Whether one type is within another.
;;;
;;; Two types can tell apart only so many sorts of object. samples.lisp finds a sample of each sort,
;;; and the first type is within the second unless some sample is of the first alone.
;;;
;;; A type is first parsed to a tree of and, or and not, with these leaves:
;;;
;;;   (member object...)       (range kind low high)    (cons tree tree)    (complex tree tree)
;;;   (class name-or-class)    (array is-simple element-type dimensions)    (unknown type)

(defun subtypep (a b &optional environment)
  "Whether all that is of one type is of another. The second value says whether that is certain."
  (let ((verdict (or (eq a b) (eq b t) (null a) (compare-types (parse-type a) (parse-type b)))))
    (values (eq verdict t) (not (eq verdict :maybe)))))

(defun parse-type (specifier)
  (let ((type (core-type specifier)))
    (cond ((consp type) (parse-compound-type type))
          ((eq type t) '(and))
          ((null type) '(or))
          ((not (symbolp type))
           (cond ((not (class-for-type type)) (expected "a type" type))
                 ((built-in-type-name type) (parse-type (built-in-type-name type)))
                 (t (list 'class type))))
          ((type-meaning type) (parse-type (type-meaning type)))
          ((opaque-lineage type) (list 'class type))
          ((class-for-type type) (list 'class (class-for-type type)))
          (t (list 'unknown type)))))

(defun parse-compound-type (type)
  (case (car type)
    ((and or not) (cons (car type) (mapcar #'parse-type (cdr type))))
    (member type)
    ((integer rational float real)
     (list 'range (car type) (type-argument type 1) (type-argument type 2)))
    (cons (list 'cons (parse-type (part-type type 1)) (parse-type (part-type type 2))))
    (complex (let ((part (parse-type (part-type type 1)))) (list 'complex part part)))
    ((array simple-array)
     (let ((dimensions (type-argument type 2)))
       (list 'array
             (eq (car type) 'simple-array)
             (upgraded-or-star (type-argument type 1))
             (if (integerp dimensions) (make-list dimensions :initial-element '*) dimensions))))
    (function (if (and (eq (type-argument type 1) '*) (eq (type-argument type 2) '*))
                  '(class function)
                  (list 'and '(class function) (list 'unknown type))))
    (t (list 'unknown type))))

;; Verdicts are t, nil and :maybe.
(defun compare-types (a b)
  (let ((verdict t) (claim (list 'or (list 'not a) b)))
    (unless (is-same-type-tree a b)
      (dolist (sample (if (eq (car a) 'member) (object-samples a) (type-samples (list a b))))
        (case (sample-verdict sample claim nil)
          ((nil) (return (setq verdict nil)))
          (:maybe (unless (holds-either-way sample claim nil) (setq verdict :maybe))))))
    verdict))

;; Unlike equal, it does not take two lists or strings in a member type for the same.
(defun is-same-type-tree (a b)
  (cond ((or (atom a) (atom b)) (eql a b))
        ((eq (car a) 'member) (and (eql (length a) (length b)) (every #'eql a b)))
        (t (and (is-same-type-tree (car a) (car b)) (is-same-type-tree (cdr a) (cdr b))))))

;; Tries both answers to each leaf that is in doubt. `guesses` is a list of (leaf . answer).
(defun holds-either-way (sample claim guesses)
  (let ((verdict (sample-verdict sample claim guesses)))
    (if (and (eq verdict :maybe) (< (length guesses) 8))
        (let ((leaf (find-if (lambda (leaf) (eq (sample-verdict sample leaf guesses) :maybe))
                             (type-leaves claim nil))))
          (and (holds-either-way sample claim (acons leaf t guesses))
               (holds-either-way sample claim (acons leaf nil guesses))))
        (eq verdict t))))

(defun type-leaves (tree leaves)
  (if (|memq| (car tree) '(and or not))
      (dolist (part (cdr tree) leaves) (setq leaves (type-leaves part leaves)))
      (cons tree leaves)))

;; Whether a sample is of a type.
(defun sample-verdict (sample tree guesses)
  (case (car tree)
    (and (joint-verdict sample (cdr tree) guesses nil))
    (or (joint-verdict sample (cdr tree) guesses t))
    (not (let ((verdict (sample-verdict sample (cadr tree) guesses)))
           (if (eq verdict :maybe) verdict (not verdict))))
    (t (dolist (guess guesses (leaf-verdict sample tree))
         (when (is-same-type-tree (car guess) tree) (return (cdr guess)))))))

;; One part with the verdict `decisive` settles it.
(defun joint-verdict (sample trees guesses decisive)
  (let ((result (not decisive)))
    (dolist (tree trees result)
      (let ((verdict (sample-verdict sample tree guesses)))
        (cond ((eq verdict decisive) (return decisive))
              ((eq verdict :maybe) (setq result :maybe)))))))

(defun leaf-verdict (sample leaf)
  (cond ((eq (car leaf) 'unknown) :maybe)
        ((eq (car sample) 'object) (object-verdict (cadr sample) leaf))
        ((not (eq (car sample) (car leaf))) nil)
        (t (case (car leaf)
             (range (and (|memq| (cadr leaf) '(float real))
                         (is-within-bounds (cadr sample) (cdr leaf))))
             ((cons complex) (halves-verdict (second sample) (third sample) leaf))
             (array (array-verdict (second sample) (third sample) (fourth sample) leaf))
             (class (class-verdict (second sample) (third sample) (cadr leaf)))))))

(defun object-verdict (x leaf)
  (case (car leaf)
    (member (consp (member x (cdr leaf))))
    (range (and (has-type x (cadr leaf)) (is-within-bounds x (cdr leaf))))
    (cons (and (consp x) (halves-verdict (object-sample (car x)) (object-sample (cdr x)) leaf)))
    (complex (and (is-complex x)
                  (halves-verdict (object-sample (realpart x)) (object-sample (imagpart x)) leaf)))
    (array (and (arrayp x)
                (array-verdict (simple-array-p x) (array-element-type x) (array-dimensions x)
                               leaf)))
    (class (has-type x (cadr leaf)))))

(defun halves-verdict (left right leaf)
  (let* ((first (sample-verdict left (second leaf) nil))
         (second (and first (sample-verdict right (third leaf) nil))))
    (if (eq second t) first second)))

(defun array-verdict (is-simple element-type dimensions leaf)
  (destructuring-bind (must-be-simple wanted-type pattern) (cdr leaf)
    (and (or is-simple (not must-be-simple))
         (or (eq wanted-type '*) (equal wanted-type element-type))
         (or (eq pattern '*) (and (listp dimensions) (do-dimensions-fit dimensions pattern))))))

(defun class-verdict (class is-of-subclass wanted)
  (cond ((opaque-lineage class) (consp (member wanted (opaque-lineage class))))
        ((eq wanted 'keyword) nil)
        ((is-subclass-type class wanted) t)
        ((and is-of-subclass (not (opaque-lineage wanted)) (could-share-subclass class wanted))
         :maybe)))
