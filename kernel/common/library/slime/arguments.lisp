;;; Argument lists, as Emacs shows them while a call is being typed.
;;;
;;; A *usage* is a list of strings: the operator's name, and then the words of its parameters.

;; Nil if the token is no operator's name.
(defun slime-usage (token)
  (let* ((symbol (slime-find-symbol token))
         (facts (and symbol (built-in-facts symbol)))
         (name (string-downcase token)))
    (cond (facts (cons name (cdr (slime-words (car facts)))))
          ((and symbol (|getd| symbol))
           (let ((*print-case* :downcase) (*print-pretty* nil))
             (cons name (slime-parameter-words (slime-parameters symbol))))))))

(defun slime-parameters (symbol)
  (let ((generic (generic-named symbol))
        (source (source-behind symbol)))
    (cond (generic (mop:generic-function-lambda-list generic))
          ((atom source) '(&rest arguments))
          ((member (car source) '(defun defmacro)) (caddr source))
          (t (cadr source)))))

(defun slime-parameter-words (parameters)
  (cond ((null parameters) nil)
        ((atom parameters) (list "&rest" (princ-to-string parameters)))
        ((eq (car parameters) '&aux) nil)
        ((member (car parameters) '(&whole &environment)) (slime-parameter-words (cddr parameters)))
        (t (cons (slime-parameter-text (car parameters))
                 (slime-parameter-words (cdr parameters))))))

;; A default value is written as it would be typed, but a name has no package.
(defun slime-parameter-text (x)
  (cond ((and (consp x) (null (cdr (last x))) (not (member (car x) '(quote function))))
         (format nil "(~{~A~^ ~})" (mapcar #'slime-parameter-text x)))
        ((and (symbolp x) (not (keywordp x))) (princ-to-string x))
        (t (slime-brief x))))

;; The parts of a list that is written out in `text`, each as text.
(defun slime-words (text)
  (let ((depth 0) (start 1) (words nil))
    (dotimes (index (length text) (nreverse words))
      (let ((character (char text index)))
        (case character ((#\( #\[) (incf depth)) ((#\) #\]) (decf depth)))
        (when (or (zerop depth) (and (= depth 1) (eql character #\Space)))
          (when (< start index) (push (subseq text start index) words))
          (setq start (1+ index)))))))

(defun slime-usage-text (usage) (format nil "(~{~A~^ ~})" usage))

(defun slime-is-marker (word) (eql (char word 0) #\&))

(defun slime-keyword-for (word)
  (|concat| ":" (car (slime-split (string-trim "(:)" word) #\Space))))

(defun slime-keywords (usage)
  (mapcar #'slime-keyword-for
          (remove-if #'slime-is-marker (member "&key" (cdr usage) :test #'string=))))

;; Emacs sends the form round the cursor as lists of strings, with a symbol just after the one that
;; the cursor is on. This gives (usage . arguments) for the innermost call that has a usage. The
;; arguments are those up to the cursor's, last first.
(defun slime-call-at-cursor (form)
  (let* ((marker (position-if (lambda (part) (and part (symbolp part))) form))
         (parts (reverse (subseq form 0 marker)))
         (usage (and (stringp (car form)) (slime-usage (car form)))))
    (or (and (not marker) (consp (car parts)) (slime-call-at-cursor (car parts)))
        (and usage (cons usage (butlast parts))))))

;; The word of the usage that stands for the first of `arguments`, or nil.
(defun slime-current-word (usage arguments)
  (let ((left (length arguments))
        (is-rest nil))
    (dolist (word (and arguments (cdr usage)))
      (cond ((string= word "&key")
             (let ((keyword (if (oddp left) (car arguments) (cadr arguments))))
               (return (and (stringp keyword)
                            (find keyword (member word usage)
                                  :key #'slime-keyword-for :test #'string-equal)))))
            ((slime-is-marker word) (setq is-rest (string/= word "&optional")))
            ((or is-rest (search "..." word) (zerop (decf left))) (return word))))))

(defun slime-answer-autodoc (form &rest options)
  (destructuring-bind (&optional usage &rest arguments) (slime-call-at-cursor form)
    (let ((current (slime-current-word usage arguments)))
      (list (if usage
                (slime-usage-text
                 (mapcar (lambda (word) (if (eq word current) (|concat| "===> " word " <===") word))
                         usage))
                :not-available)
            t))))

(defun slime-answer-operator-arglist (token package)
  (let* ((*package* (or (slime-find-package package) *package*))
         (usage (slime-usage token)))
    (and usage (slime-usage-text usage))))

;; The parameters that have yet to be given.
(defun slime-answer-complete-form (form)
  (destructuring-bind (&optional usage &rest arguments) (slime-call-at-cursor form)
    (let* ((given (count "" arguments :test-not #'equal))
           (fixed (ldiff (cdr usage) (member "&key" usage :test #'string=))))
      (if usage
          (format nil "~{~A~^ ~})"
                  (append (nthcdr given (remove-if #'slime-is-marker fixed))
                          (mapcar (lambda (keyword) (|concat| keyword " " (subseq keyword 1)))
                                  (slime-keywords usage))))
          :not-available))))
