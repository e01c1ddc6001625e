;;; The text of SLIME's messages. Each is one list, as Emacs Lisp prints it.
;;;
;;; They do not go through the real reader and printer: Emacs names packages that are not here, and
;;; no setting of the user's may change what it hears. A symbol other than t, nil or a keyword is
;;; read as a new one that has only the name after its package.

(defun slime-parse (text)
  (slime-read (make-string-input-stream text)))

(defun slime-read (in)
  (let ((next (peek-char t in)))
    (case next
      (#\( (read-char in) (slime-read-list in))
      (#\) (error "a bracket closes nothing"))
      (#\" (read-char in) (slime-read-string in))
      (#\' (read-char in) (list 'quote (slime-read in)))
      (t (let ((token (slime-read-token in)))
           ;; A string with properties, such as a colour, is #("text" start end properties...).
           (if (string= token "#") (car (slime-read in)) (slime-atom token)))))))

(defun slime-read-list (in)
  (let ((items nil))
    (|while| (not (eql (peek-char t in) #\)))
      (push (slime-read in) items))
    (read-char in)
    (if (and (cddr items) (symbolp (cadr items)) (string= (cadr items) "."))
        (revappend (cddr items) (car items))
        (nreverse items))))

(defun slime-read-string (in)
  (let ((out (|openstring|)))
    (do ((character (read-char in) (read-char in)))
        ((eql character #\") (take-output out))
      (put-text (if (eql character #\\) (read-char in) character) out))))

(defun slime-read-token (in)
  (let ((out (|openstring|)))
    (do ((character (read-char in) (read-char in nil)))
        ((null character) (take-output out))
      (when (member character '(#\Space #\Newline #\Tab #\( #\) #\"))
        (unread-char character in)
        (return (take-output out)))
      (put-text (if (eql character #\\) (read-char in) character) out))))

(defun slime-atom (token)
  (let* ((colon (position #\: token :from-end t))
         (name (string-upcase (if colon (subseq token (1+ colon)) token))))
    (multiple-value-bind (integer end) (parse-integer token :junk-allowed t)
      (cond ((and integer (= end (length token))) integer)
            ((eql colon 0) (intern name "KEYWORD"))
            ((string= name "NIL") nil)
            ((string= name "T") t)
            (t (make-symbol name))))))

;; With its length before it, in six hex digits.
(defun slime-packet (message)
  (let ((out (|openstring|)))
    (slime-write message out)
    (let* ((text (take-output out))
           (size (|utf8_length| text)))
      (dolist (place '(20 16 12 8 4 0))
        (put-text (char "0123456789abcdef" (logand (ash size (- place)) 15)) out))
      (|concat| (take-output out) text))))

(defun slime-write (x out)
  (cond ((stringp x) (slime-write-string x out))
        ((integerp x) (put-text (decimal-digits x) out))
        ((floatp x) (put-text (format nil "~,2F" x) out))
        ((symbolp x)
         (when (keywordp x) (put-text #\: out))
         (put-text (string-downcase x) out))
        (t (put-text #\( out)
           (do ((rest x (cdr rest))) ((null rest))
             (slime-write (car rest) out)
             (when (cdr rest) (put-text #\Space out)))
           (put-text #\) out))))

(defun slime-write-string (string out)
  (put-text #\" out)
  (dotimes (index (length string))
    (let ((character (char string index)))
      (when (or (eql character #\") (eql character #\\)) (put-text #\\ out))
      (put-text character out)))
  (put-text #\" out))
