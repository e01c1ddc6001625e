;;; Trees of conses. These recurse on the car and loop on the cdr, so a list may be of any length.

(defun copy-tree (tree)
  "A copy of all the conses of a tree."
  (|copy| tree))

(defun tree-equal (a b &key test test-not)
  "Whether two trees have the same shape and the same atoms."
  (values (is-same-tree (sameness test test-not) a b)))

(defun is-same-tree (is-same a b)
  (if (and (consp a) (consp b))
      (and (is-same-tree is-same (car a) (car b)) (is-same-tree is-same (cdr a) (cdr b)))
      (and (atom a) (atom b) (funcall is-same a b) t)))

;; A function that gives, for a part of a tree, nil or a cons whose cdr is to take its place.
(defun replacer (new predicate)
  (let ((replacement (cons nil new)))
    (lambda (part) (and (funcall predicate part) replacement))))

(defun alist-replacer (alist key test test-not)
  (check-list alist)
  (if (or test test-not)
      (let ((test (sameness test test-not)))
        (lambda (part) (assoc-by (keyed key part) alist test)))
      (lambda (part) (assoc (keyed key part) alist))))

;; Like Standard Lisp's rebuild, but in place.
(defun rewrite-tree (tree replace)
  (do* ((head (cons nil tree)) (before head (cdr before)))
       (nil)
    (let* ((part (cdr before)) (found (funcall replace part)))
      (when found (rplacd before (cdr found)))
      (when (or found (atom part)) (return (cdr head)))
      (rplaca part (rewrite-tree (car part) replace)))))

(defun subst (new old tree &key key test test-not)
  "A copy of a tree, with new in place of each part that is old."
  (|rebuild| tree (replacer new (matcher old test test-not key))))

(defun subst-if (new predicate tree &key key)
  "A copy of a tree, with new in place of each part that satisfies the predicate."
  (|rebuild| tree (replacer new (satisfier predicate key))))

(defun subst-if-not (new predicate tree &key key)
  "A copy of a tree, with new in place of each part that does not satisfy the predicate."
  (|rebuild| tree (replacer new (dissatisfier predicate key))))

(defun nsubst (new old tree &key key test test-not)
  "Like subst, but changes the tree."
  (values (rewrite-tree tree (replacer new (matcher old test test-not key)))))

(defun nsubst-if (new predicate tree &key key)
  "Like subst-if, but changes the tree."
  (values (rewrite-tree tree (replacer new (satisfier predicate key)))))

(defun nsubst-if-not (new predicate tree &key key)
  "Like subst-if-not, but changes the tree."
  (values (rewrite-tree tree (replacer new (dissatisfier predicate key)))))

(defun sublis (alist tree &key key test test-not)
  "Like subst, for each (old . new) of a list."
  (|rebuild| tree (alist-replacer alist key test test-not)))

(defun nsublis (alist tree &key key test test-not)
  "Like sublis, but changes the tree."
  (values (rewrite-tree tree (alist-replacer alist key test test-not))))
