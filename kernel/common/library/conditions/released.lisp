;;; Only the expansions of macros in images of the first release call these.

(defun signal-failure (failure suspended)
  (|resume| suspended))

(defun check-value (place value type description)
  (|while| (not (typep value type))
    (setq value (replacement-value place value type description))))
