models:
  - name: group_risk
    description: >-
      One row for each country, region and sector of `entities`, at each month's end and on the last
      date: the sums of its firms' figures, and the tails of its portfolio.
    data_tests:
      - sound:
          name: group_risk_is_sound
          arguments:
            key: [group_kind, group_name, date]
            nullable: [group_name]
            rules:
              - srisk >= 0
              - capital_left between 0 and 1
    columns:
      - name: group_kind
        data_type: varchar
        description: "`country`, `region` or `sector`."
      - name: group_name
        data_type: varchar
        description: As in `entities`. Null for the firms that have none, which have no portfolio.
      - name: date
        data_type: date
        description: As in `headline_history`.
      - name: firms
        data_type: bigint
        description: Its institutions that have a beta on that date.
      - name: market_cap
        data_type: double
        description: The sum of their market caps.
      - name: debt
        data_type: double
        description: The sum of their debts.
      - name: loss_share
        data_type: double
        description: The sum of their loss shares. Those of one kind add up to 1.
      - name: srisk
        data_type: double
        description: The sum of their positive SRISKs, since one firm's surplus covers no other.
      - name: lacking_today
        data_type: double
        description: The part of that which they lack with no fall at all.
      - name: crisis_adds
        data_type: double
        description: The rest of it.
      - name: capital_left
        data_type: double
        description: The capital left to all that have a cap and a balance sheet, taken as one firm.
      - name: var
        data_type: double
        description: >-
          The VaR of its portfolio, weighted by the previous period's caps, or else equally. By
          `fhs`, at the first level; null, like the next two, if that measure is off.
      - name: contribution
        data_type: double
        description: The portfolio's contribution, as a quarter's mean like a firm's in `headline`.
      - name: exposure
        data_type: double
        description: Its exposure, likewise.
