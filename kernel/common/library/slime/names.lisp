;;; From what is typed to symbols: finding one, and completing a name.

;; Emacs gives a package as it is written in an in-package form: foo, :foo, #:foo or "FOO".
(defun slime-find-package (text)
  (and (stringp text)
       (let ((name (string-trim "#:'\"| " text)))
         (or (find-package name) (find-package (string-upcase name))))))

;; Gives a list: the package or nil, what was written for it, and the name.
(defun slime-token-parts (token)
  (let* ((first (position #\: token))
         (start (if first (1+ (position #\: token :from-end t)) 0)))
    (list (cond ((null first) *package*)
                ((zerop first) (find-package "KEYWORD"))
                (t (slime-find-package (subseq token 0 first))))
          (subseq token 0 start)
          (subseq token start))))

;; Nil if there is none. A name that means nothing in Common Lisp may be one of Standard Lisp's.
(defun slime-find-symbol (token)
  (destructuring-bind (package qualifier name) (slime-token-parts token)
    (let* ((is-barred (find #\| name))
           (spelling (if is-barred (remove #\| name) (string-upcase name)))
           (common (and package (find-symbol spelling package)))
           (standard (and (string= qualifier "")
                          (string/= name "")
                          (|intern| (if is-barred spelling (string-downcase (remove #\! name)))))))
      (if (and (slime-has-meaning standard)
               (or (slime-speaks-standard) (not (slime-has-meaning common))))
          standard
          common))))

(defun slime-has-meaning (symbol)
  (and symbol (or (|getd| symbol) (boundp symbol) (find-class symbol nil)) t))

(defun slime-required-symbol (token)
  (or (slime-find-symbol token) (slime-decline "There is no symbol ~A" token)))

;; The completions for which `test` is true of the typed name and a candidate, in lower case and in
;; order. Each is (text . symbol). If `is-anchored`, only those with the same initial are tried.
(defun slime-candidates (token test is-anchored)
  (destructuring-bind (package qualifier name) (slime-token-parts token)
    (let* ((typed (string-downcase name))
           (initial (and is-anchored (plusp (length typed)) (char typed 0)))
           (found (make-hash-table :test 'equal)))
      (flet ((consider (name symbol)
               (when (and (plusp (length name))
                          (or (null initial) (char-equal (char name 0) initial)))
                 (let ((text (string-downcase name)))
                   (when (and (funcall test typed text) (not (gethash text found)))
                     (setf (gethash text found) (list symbol)))))))
        (cond ((null package))
              ((= (count #\: qualifier) 1)
               (do-external-symbols (symbol package) (consider (symbol-name symbol) symbol)))
              (t (do-symbols (symbol package) (consider (symbol-name symbol) symbol))))
        ;; A keyword that only the library has used is in no package yet.
        (when (string= qualifier ":")
          (dolist (symbol (|filter| (|oblist|) #'keywordp)) (consider (symbol-name symbol) symbol)))
        (when (string= qualifier "")
          (dolist (symbol (slime-standard-functions)) (consider (symbol-name symbol) symbol))
          (dolist (package (list-all-packages))
            (consider (|concat| (package-name package) ":") nil))))
      (sort (loop for text being the hash-keys of found using (hash-value entry)
                  collect (cons (|concat| qualifier text) (car entry)))
            #'string< :key #'car))))

;; Common Lisp can call these by the same names.
(defun slime-standard-functions ()
  (|filter| (|oblist|)
            (lambda (symbol) (and (|getd| symbol) (some #'lower-case-p (symbol-name symbol))))))

(defun slime-is-prefix (typed name)
  (and (<= (length typed) (length name)) (string= typed name :end2 (length typed))))

;; Each part between hyphens may be cut short, so m-v-b fits multiple-value-bind.
(defun slime-is-abbreviation (typed name)
  (let ((at 0))
    (dotimes (index (length typed) t)
      (let ((character (char typed index)))
        (when (eql character #\-) (setq at (position #\- name :start at)))
        (unless (and at (< at (length name)) (eql (char name at) character)) (return nil))
        (incf at)))))

;; The names, and as much as they all start with.
(defun slime-completion-list (names)
  (and names
       (list names (subseq (car names) 0 (mismatch (car names) (car (last names)))))))

(defun slime-complete (token package test)
  (let ((*package* (or (slime-find-package package) *package*)))
    (slime-completion-list (mapcar #'car (slime-candidates token test t)))))

(defun slime-answer-simple-completions (token package)
  (or (slime-complete token package #'slime-is-prefix) (list nil token)))

(defun slime-answer-completions (token package)
  (slime-complete token package #'slime-is-abbreviation))

;; The keywords of the call that the cursor is in. Without any, Emacs asks for all keywords.
(defun slime-answer-completions-for-keyword (token form)
  (let ((keywords (slime-keywords (car (slime-call-at-cursor form)))))
    (slime-completion-list
     (sort (remove-if-not (lambda (keyword) (slime-is-abbreviation (string-downcase token) keyword))
                          keywords)
           #'string<))))

(defun slime-answer-completions-for-character (token)
  (slime-completion-list
   (remove-if-not (lambda (name) (slime-is-prefix (string-downcase token) name))
                  '("backspace" "escape" "linefeed" "newline" "nul" "page" "return" "rubout" "space"
                    "tab"))))

;;; Fuzzy completion: the typed letters must come in order, and score most where words start.

(defun slime-fuzzy-places (typed name)
  (let ((at -1))
    (loop for character across typed
          do (setq at (position character name :start (1+ at)))
          unless at return nil
          collect at)))

(defun slime-fuzzy-choice (typed text symbol)
  (let ((places (slime-fuzzy-places typed text)))
    (list text
          (- (loop for place in places
                   sum (cond ((or (zerop place) (find (char text (1- place)) "-:*")) 30)
                             ((member (1- place) places) 20)
                             (t 0)))
             (length text))
          (mapcar (lambda (place) (list place (string (char text place)))) places)
          (format nil "~{~A~^ ~}" (if symbol (roles-of symbol) '("package"))))))

(defun slime-answer-fuzzy-completions (token package &key limit time-limit-in-msec)
  (let* ((*package* (or (slime-find-package package) *package*))
         (typed (string-downcase token))
         (choices (mapcar (lambda (it) (slime-fuzzy-choice typed (car it) (cdr it)))
                          (slime-candidates token #'slime-fuzzy-places nil)))
         (best (stable-sort choices #'> :key #'cadr)))
    (list (if (and limit (< 0 limit (length best))) (subseq best 0 limit) best) nil)))

(defun slime-answer-fuzzy-completion-selected (typed completion) nil)

(defun slime-answer-list-all-package-names (&optional has-nicknames)
  (loop for package in (list-all-packages)
        collect (package-name package)
        when has-nicknames append (package-nicknames package)))
