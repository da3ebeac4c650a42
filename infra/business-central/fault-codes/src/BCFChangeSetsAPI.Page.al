namespace BCDialer.FaultCodes;

/// <summary>POST applies all changes of one run, or none of them.</summary>
page 71607 "BCF Change Sets API"
{
    PageType = API;
    Caption = 'Change Sets';
    APIPublisher = 'bcdialer';
    APIGroup = 'faultCodes';
    APIVersion = 'v1.0';
    EntityName = 'changeSet';
    EntitySetName = 'changeSets';
    SourceTable = "BCF Change Set";
    ODataKeyFields = SystemId;
    DelayedInsert = true;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(id; Rec.SystemId) { Editable = false; }
                field(revision; Rec.Revision) { Editable = false; }
                field(runId; Rec."Run Id") { }
                field(baseRevision; Rec."Base Revision") { }
                field(appliedAt; Rec."Applied At") { Editable = false; }
                field(changes; ChangesJson) { }
            }
        }
    }

    trigger OnInsertRecord(BelowxRec: Boolean): Boolean
    var
        ApplyChanges: Codeunit "BCF Apply Changes";
    begin
        ApplyChanges.Apply(Rec, ChangesJson);
        // The answer would otherwise repeat the whole list.
        ChangesJson := '';
        exit(false);
    end;

    var
        ChangesJson: Text;
}
