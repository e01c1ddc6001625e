;;; Patterns of pathnames. In a name, * stands for any text and ? for any character. Among folders,
;;; ** stands for any number of them. Case is ignored, as it is on the card.
;;;
;;; A match is nil for failure, or else t consed on the pieces that the wildcards stood for.

(defun is-wild-part (part)
  (cond ((stringp part) (and (or (|stringsearch| "*" part) (|stringsearch| "?" part)) t))
        ((consp part) (or (is-wild-part (car part)) (is-wild-part (cdr part))))
        (t (or (eq part :wild) (eq part :wild-inferiors)))))

(defun wild-pathname-p (file &optional field)
  "Whether a pathname has a wildcard: anywhere, or in a field such as :name."
  (let ((pathname (pathname file)))
    (is-wild-part (ecase field
                    ((nil) (cdr (instance-fields pathname)))
                    (:host (path-host pathname))
                    (:device (path-device pathname))
                    (:directory (path-directory pathname))
                    (:name (path-name pathname))
                    (:type (path-type pathname))
                    (:version (path-version pathname))))))

(defun with-piece (piece match) (and match (list* t piece (cdr match))))

;; Matches two lists. An item of the pattern for which `is-run` holds takes any number of items,
;; and its piece is their list. Any other takes one, and `match-one` gives that match.
(defun match-items (items pattern is-run match-one)
  (let ((dead-ends nil))
    (labels ((match (items pattern)
               (cond ((null pattern) (and (null items) (list t)))
                     ((funcall is-run (car pattern)) (match-run items pattern))
                     (items (let* ((first (funcall match-one (car items) (car pattern)))
                                   (rest (and first (match (cdr items) (cdr pattern)))))
                              (and rest (append first (cdr rest)))))))
             ;; A run that has failed will fail from any later start, so none is tried twice.
             (match-run (items pattern)
               (unless (|memq| pattern dead-ends)
                 (do ((rest items (cdr rest))) (nil)
                   (let ((found (match rest (cdr pattern))))
                     (cond (found (return (with-piece (ldiff items rest) found)))
                           ((null rest) (push pattern dead-ends) (return nil))))))))
      (match items pattern))))

;; Its pieces are lists of characters.
(defun match-word (word pattern)
  (cond ((member pattern '(nil :wild)) (list t (if (stringp word) (elements word) word)))
        ((not (and (stringp word) (stringp pattern))) (and (eql word pattern) (list t)))
        ((not (is-wild-part pattern)) (and (string-equal word pattern) (list t)))
        (t (match-items (elements word) (elements pattern)
                        (lambda (wanted) (eql wanted #\*))
                        (lambda (character wanted)
                          (cond ((eql wanted #\?) (list t (list character)))
                                ((char-equal character wanted) (list t))))))))

;; Its pieces are lists of folders.
(defun match-directory (directory pattern)
  (cond ((null pattern) (list t (cdr directory)))
        ((and directory (not (eq (car directory) (car pattern)))) nil)
        (t (match-items (cdr directory) (cdr pattern)
                        (lambda (wanted) (eq wanted :wild-inferiors))
                        (lambda (step wanted)
                          (and (match-word step wanted)
                               (if (is-wild-part wanted) (list t (list step)) (list t))))))))

(defun pathname-match-p (file wildcard)
  "Whether a pathname fits a pattern. A part that the pattern lacks fits anything."
  (let ((pathname (pathname file))
        (pattern (pathname wildcard)))
    (and (equal (path-host pathname) (path-host pattern))
         (match-directory (path-directory pathname) (path-directory pattern))
         (match-word (path-name pathname) (path-name pattern))
         (match-word (path-type pathname) (path-type pattern))
         (or (member (path-version pattern) '(nil :wild :newest))
             (eql (path-version pathname) (path-version pattern)))
         t)))

(defun translate-pathname (file from-wildcard to-wildcard &key)
  "Matches a pathname against one pattern, and puts what its wildcards stood for into another."
  (let ((source (pathname file))
        (from (pathname from-wildcard))
        (to (pathname to-wildcard)))
    (unless (pathname-match-p source from)
      (error "~S does not match ~S" source from))
    (flet ((part (reader translate)
             (funcall translate
                      (cond ((is-logical to) (upper-case-part (funcall reader source)))
                            (t (part-in-case (funcall reader source)
                                             (if (is-logical source) :common :local) nil)))
                      (funcall reader from)
                      (funcall reader to))))
      (new-pathname (path-host to)
                    (path-device to)
                    (part #'path-directory #'translated-directory)
                    (part #'path-name #'translated-word)
                    (part #'path-type #'translated-word)
                    (if (member (path-version to) '(nil :wild))
                        (path-version source)
                        (path-version to))))))

(defun translated-word (word from to)
  (cond ((member to '(nil :wild)) word)
        ((not (is-wild-part to)) to)
        (t (let ((pieces (cdr (match-word word from))))
             (list-string (loop for character across to
                                append (if (find character "*?")
                                           (let ((piece (pop pieces)))
                                             (if (listp piece) piece (list #\*)))
                                           (list character))))))))

;; Each wild step of `to` takes what the corresponding one of `from` stood for.
(defun translated-directory (directory from to)
  (let ((pieces (cdr (match-directory directory from)))
        (patterns (remove-if-not #'is-wild-part (cdr from))))
    (flet ((folders-for (step)
             (let ((piece (pop pieces)) (pattern (pop patterns)))
               (if (stringp step)
                   (list (translated-word (car piece) (and (stringp pattern) pattern) step))
                   piece))))
      (if to
          (cons (car to) (loop for step in (cdr to)
                               append (if (is-wild-part step) (folders-for step) (list step))))
          directory))))
