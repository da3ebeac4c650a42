namespace BCDialer.Companion;

/// <summary>For whoever enters the app's URL.</summary>
permissionset 71501 "BCD Admin"
{
    Caption = 'bc-dialer setup';
    Assignable = true;
    Permissions =
        page "BCD Setup" = X,
        table "BCD Setup" = X,
        tabledata "BCD Setup" = RIM;
}
