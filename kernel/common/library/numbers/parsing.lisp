;;; Reading an integer from a string.

(defun parse-integer (string &key (start 0) end (radix 10) junk-allowed)
  "The integer that a string spells, and the index where it stopped."
  (unless (stringp string) (wrong-type string 'string))
  (let ((end (checked-end string start end)) (index start) (sign 1) (size nil) (digit nil))
    (flet ((next () (and (< index end) (char string index))))
      (|while| (and (next) (is-white-space (next))) (setq index (1+ index)))
      (when (|memq| (next) '(#\+ #\-))
        (setq sign (if (eq (next) #\-) -1 1)
              index (1+ index)))
      (|while| (and (next) (setq digit (digit-char-p (next) radix)))
        (setq size (+ (* (or size 0) radix) digit)
              index (1+ index)))
      (unless junk-allowed
        (|while| (and (next) (is-white-space (next))) (setq index (1+ index)))
        (when (or (null size) (next))
          (error 'simple-parse-error :format-control "~S is not an integer"
                                     :format-arguments (list string)))))
    (values (and size (* sign size)) index)))
